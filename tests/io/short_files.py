"""Short tables in many languages, each in the code page that a spreadsheet saves it in. The words are model-written."""

import random
from collections.abc import Iterator

# For each language: its code page, two headings, and the labels below the first.
LANGUAGES = {
    "German": ("cp1252", "Ort|Größe", "München|Köln|Düsseldorf|weiß|männlich|ja|Straße|Öl|Zürich|über 65|Bern|Gießen"),
    "French": ("cp1252", "région|âge", "Orléans|Besançon|Nîmes|très bien|élevé|oui|cœur|Sète|à revoir|août|Noël|Été"),
    "Spanish": ("cp1252", "ciudad|años", "Málaga|León|Cádiz|sí|no|A Coruña|niño|Ávila|Perú|¿Qué?|España|Logroño"),
    "Portuguese": ("cp1252", "cidade|nº", "São Paulo|não|Belém|Maceió|Évora|ações|Goiânia|sim|três|Viana|avô|Brasília"),
    "Italian": ("cp1252", "città|età", "Forlì|sì|no|Cefalù|perché|più|Cantù|caffè|Roma|però|lunedì|Nardò"),
    "Swedish": ("cp1252", "län|ålder", "Malmö|Växjö|Umeå|Örebro|Gävle|nej|kanske|Borås|två|Västerås|Lund|hög"),
    "Danish": ("cp1252", "by|højde", "København|Århus|Næstved|Køge|måske|nej|Tromsø|Bodø|Ålesund|Værløse|ja|blå"),
    "Finnish": ("cp1252", "kunta|ikä", "Jyväskylä|kyllä|ei|Hämeenlinna|Töölö|Närpiö|ehkä|Espoo|pää|Mäntsälä|yö|hyvä"),
    "Icelandic": ("cp1252", "staður|fjöldi", "Reykjavík|já|nei|Ísafjörður|Þórshöfn|Húsavík|Garðabær|Höfn|góður|Vík"),
    "Dutch": ("cp1252", "land|aantal", "België|Italië|één|ja|nee|patiënt|café|Curaçao|geïnd|Fryslân|ideeën|coöperatie"),
    "English": ("cp1252", "item|mass", "25 °C|µg/L|£5|€12|don’t know|±2|m²|café|“good”|18–24|½ cup|naïve|X®|cm³|5 × 3"),
    "Names": ("cp1252", "name|score", "José|Zoë|Müller|François|Søren|Núñez|Björk|João|Renée|Smith|O’Neil|Åsa|Chloé"),
    "French, Mac": ("mac_roman", "région|âge", "Orléans|Besançon|Nîmes|très bien|élevé|oui|Sète|à revoir|août|Noël"),
    "German, DOS": ("cp850", "Ort|Größe", "München|Köln|Düsseldorf|weiß|männlich|ja|Straße|Öl|Zürich|über 65|Bern"),
    "Polish, Unix": ("iso8859-2", "miasto|ilość", "Łódź|Gdańsk|Wrocław|Poznań|może|tak|mąż|Świdnica|średni|Śląsk"),
    "Polish": ("cp1250", "miasto|ilość", "Łódź|Gdańsk|Wrocław|Poznań|może|tak|Kraków|mężczyzna|Białystok|średni|Śląsk"),
    "Czech": ("cp1250", "město|počet", "Plzeň|Brno|Přerov|Děčín|možná|ano|muž|žena|Třebíč|Ústí|Havířov|průměr"),
    "Slovak": ("cp1250", "mesto|počet", "Košice|Žilina|Prešov|Trenčín|áno|nie|Piešťany|veľký|Šaľa|muž|Levoča|stĺpec"),
    "Hungarian": ("cp1250", "város|fő", "Győr|Pécs|Gödöllő|nő|férfi|igen|Hódmezővásárhely|első|Eger|egyszerű|idős"),
    "Croatian": ("cp1250", "grad|količina", "Šibenik|Čakovec|Varaždin|Đakovo|možda|da|Poreč|Petrović|muški|noć|Split"),
    "Romanian": ("cp1250", "oraş|număr", "Bucureşti|Iaşi|Timişoara|Constanţa|Braşov|da|bărbat|Bacău|Galaţi|vârstă"),
    "Russian": ("cp1251", "город|число", "Москва|Казань|да|нет|Омск|мужской|женский|Пермь|не знаю|Уфа|высокий|Тверь"),
    "Ukrainian": ("cp1251", "місто|вік", "Київ|Львів|так|ні|Одеса|Харків|чоловік|жінка|Дніпро|Суми|Рівне|середній"),
    "Bulgarian": ("cp1251", "град|брой", "София|Пловдив|да|не|Варна|Бургас|мъж|жена|Русе|Търново|добър|Плевен"),
    "Russian, DOS": ("cp866", "город|число", "Москва|Казань|да|нет|Омск|мужской|женский|Пермь|не знаю|Уфа|Тверь"),
    "Russian, Unix": ("koi8-r", "город|число", "Москва|Казань|да|нет|Омск|мужской|женский|Пермь|не знаю|Уфа|Тверь"),
    "Greek": ("cp1253", "πόλη|πλήθος", "Αθήνα|Πάτρα|ναι|όχι|Βόλος|Λάρισα|άνδρας|γυναίκα|Χανιά|ίσως|Ρόδος|καλό"),
    "Turkish": ("cp1254", "şehir|sayı", "İstanbul|İzmir|evet|hayır|Muğla|kadın|erkek|Eskişehir|Ağrı|Çorum|yaşlı|Aydın"),
    "Lithuanian": ("cp1257", "miestas|skaičius", "Klaipėda|Šiauliai|Panevėžys|taip|ne|galbūt|Kėdainiai|vyrų|Telšiai"),
    "Latvian": ("cp1257", "pilsēta|skaits", "Rīga|Liepāja|jā|nē|Jūrmala|Cēsis|vīrietis|Ķekava|Rēzekne|Ogre|varbūt"),
    "Hebrew": ("cp1255", "עיר|מספר", "ירושלים|חיפה|כן|לא|תל אביב|אולי|גבר|אישה|אילת|נתניה"),
    "Arabic": ("cp1256", "المدينة|العدد", "القاهرة|دبي|نعم|لا|الرياض|ذكر|أنثى|بيروت|ربما|تونس"),
    "Thai": ("cp874", "จังหวัด|จำนวน", "กรุงเทพ|เชียงใหม่|ใช่|ไม่|ชาย|หญิง|ภูเก็ต|ขอนแก่น|ดี|สงขลา"),
    "Japanese": ("cp932", "地域|件数", "東京|大阪|はい|いいえ|男性|女性|北海道|京都|りんご|データ|福岡|不明"),
    "Japanese, Unix": ("euc_jp", "地域|件数", "東京|大阪|はい|いいえ|男性|女性|北海道|京都|りんご|データ|福岡|不明"),
    "Korean": ("cp949", "지역|인원", "서울|부산|예|아니오|남자|여자|대구|인천|모름|광주|만족|제주"),
    "Chinese": ("gbk", "城市|人数", "北京|上海|是|否|男|女|广州|深圳|满意|不知道|成都|武汉"),
    "Chinese, traditional": ("cp950", "城市|人數", "台北|高雄|是|否|男|女|台中|新竹|滿意|不知道|花蓮|香港"),
}  # fmt: skip


def short_files(rows: int, each: int, seed: int = 0) -> Iterator[tuple[str, str, str]]:
    """The code page, the language and the text of some files in each language. Every other one has English headings."""
    rng = random.Random(seed)
    for language, (code_page, headings, labels) in LANGUAGES.items():
        for number in range(each):
            lines = ["group;n" if number % 2 else headings.replace("|", ";")]
            lines += [f"{label};{rng.randrange(100)}" for label in rng.sample(labels.split("|"), rows)]
            if not (text := "\r\n".join(lines)).isascii():
                yield code_page, language, text
