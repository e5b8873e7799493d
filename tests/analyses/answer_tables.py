"""Small invented tables of answers, each with its roles and its right counts."""

from typing import NamedTuple


class Sample(NamedTuple):
    """``roles`` are all that a user says. ``right`` has each group's successes and trials, in their order."""

    text: str
    roles: dict
    right: dict


def each(header, *tallies):
    """A row for each case. The last item of a tally says how many there are."""
    return "\n".join([header, *(row for row, cases in tallies for _ in range(cases))]) + "\n"


def numbered(text):
    """With an identifier for each row."""
    return "".join(f"{place or 'id'},{line}\n" for place, line in enumerate(text.splitlines()))


def by(group, answer=None, success=None, **more):
    return {name: value for name, value in dict(group=group, answer=answer, success=success, **more).items() if value}


SAMPLES = {
    "cases": Sample(
        numbered(each("arm,cured", ("A,yes", 3), ("A,no", 5), ("B,yes", 6), ("B,no", 1), ("B,", 2), (",yes", 1))),
        by("arm", "cured"),
        {"A": (3, 8), "B": (6, 7)},
    ),
    "frequencies": Sample(
        "outcome,school,Freq\npass,A,30\nfail,A,90\npass,B,45\nfail,B,30\n",
        by("school", "outcome", "pass"),
        {"A": (30, 120), "B": (45, 75)},
    ),
    "frequencies of ones and zeros": Sample(
        "arm,converted,n\nA,1,30\nA,0,970\nB,1,60\nB,0,940\n", by("arm"), {"A": (30, 1000), "B": (60, 1000)}
    ),
    "frequencies under any heading": Sample(
        "sex,smokes,pupils\nf,yes,4\nf,no,16\nm,yes,9\nm,no,12\n", by("sex"), {"f": (4, 20), "m": (9, 21)}
    ),
    "frequencies beside percentages": Sample(
        "site,answer,n,percent\nA,yes,10,25%\nA,no,30,75%\nB,yes,9,45%\nB,no,11,55%\n",
        by("site"),
        {"A": (10, 40), "B": (9, 20)},
    ),
    "frequencies of a third column": Sample(
        "dept,sex,admitted,Freq\n"
        + "".join(
            f"{d},{s},{a},{k}\n" for k, (d, s, a) in enumerate((d, s, a) for d in "XY" for s in "fm" for a in "yn")
        ),
        by("sex"),
        {"f": (4, 10), "m": (8, 18)},
    ),
    "trials": Sample("arm,converted,n\nA,30,1000\nB,60,1000\n", {}, {"A": (30, 1000), "B": (60, 1000)}),
    "trials before their successes": Sample(
        'variant,Visitors,Sign-ups\nA,"1,200",31\nB,"1,150",55\nC,900,\n', {}, {"A": (31, 1200), "B": (55, 1150)}
    ),
    "trials of a rare event": Sample(
        "lot,cracked,n\nA,0,40\nB,1,52\nC,0,45\n", by("lot", "cracked"), {"A": (0, 40), "B": (1, 52), "C": (0, 45)}
    ),
    "trials at each dose": Sample(
        "dose,dead,total\n1,1,20\n2,4,20\n10,19,20\n", {}, {"1": (1, 20), "2": (4, 20), "10": (19, 20)}
    ),
    "trials in several rows of a group": Sample(
        "site,events,patients\nA,3,40\nA,5,35\nB,11,50\nB,2,10\n", {}, {"A": (8, 75), "B": (13, 60)}
    ),
    "trials with a row of all": Sample("arm,cured,n\nAll,9,30\nA,3,10\nB,6,20\n", {}, {"A": (3, 10), "B": (6, 20)}),
    "fractions": Sample("bed,sprouted\nA,13/40\nB,17 of 38\n", by("bed"), {"A": (13, 40), "B": (17, 38)}),
    "fractions that look like dates": Sample("bed,sprouted\nA,3/10\nB,7/12\n", {}, {"A": (3, 10), "B": (7, 12)}),
    "fractions with their percentages": Sample(
        "arm,healed\nA,13/40 (32.5%)\nB,44.7% (17/38)\n", {}, {"A": (13, 40), "B": (17, 38)}
    ),
    "percentages of trials": Sample("arm,rate,n\nA,32.5%,40\nB,44.7%,38\n", {}, {"A": (13, 40), "B": (17, 38)}),
    "shares of trials": Sample("arm,share,n\nA,0.325,40\nB,0.45,20\n", {}, {"A": (13, 40), "B": (9, 20)}),
    "counts with their percentages": Sample(
        "arm,N,healed\nA,40,13 (32.5%)\nB,38,17 (44.7%)\n", {}, {"A": (13, 40), "B": (17, 38)}
    ),
    "subtotals": Sample(
        "region,answer,n\nN,yes,12\nN,no,28\nN,Total,40\nS,yes,7\nS,no,13\nS,Total,20\n",
        by("region", "answer", counts="n"),
        {"N": (12, 40), "S": (7, 20)},
    ),
    "margins both ways": Sample(
        "region,answer,Freq\nN,yes,12\nS,yes,7\nSum,yes,19\nN,no,28\nS,no,13\nSum,no,41\nN,Sum,40\nS,Sum,20\nSum,Sum,60\n",
        by("region", "answer"),
        {"N": (12, 40), "S": (7, 20)},
    ),
    "margins of a column without a role": Sample(
        "arm,sex,cured,n\n"
        + "".join(
            f"{a},{s},{c},{k * m}\n"
            for a, k in (("A", 1), ("B", 2))
            for c in "yn"
            for s, m in (("f", 1), ("m", 2), ("All", 3))
        ),
        by("arm", "cured"),
        {"A": (3, 6), "B": (6, 12)},
    ),
    "subtotals of a pivot table": Sample(
        "region,answer,count\nN,yes,12\nN,no,28\nN Total,,40\nS,yes,7\nS,no,13\nS Total,,20\nGrand Total,,60\n",
        by("region", "answer"),
        {"N": (12, 40), "S": (7, 20)},
    ),
    "a group that is named Total": Sample(
        "operation,infected,n\nTotal,yes,2\nTotal,no,1\nPartial,yes,1\nPartial,no,3\n",
        by("operation", "infected"),
        {"Partial": (1, 4), "Total": (2, 3)},
    ),
    "a cross-table": Sample("region,Yes,No\nNorth,12,28\nSouth,7,13\n", {}, {"North": (12, 40), "South": (7, 20)}),
    "a cross-table with margins": Sample(
        "region,Agree,Neutral,Disagree,Total\nNorth,12,8,20,40\nSouth,7,3,10,20\nAll,19,11,30,60\n",
        by("region", "Agree"),
        {"North": (12, 40), "South": (7, 20)},
    ),
    "a cross-table with the groups as its columns": Sample(
        "cured,Drug,Placebo\nyes,30,12\nno,20,38\n", {}, {"Drug": (30, 50), "Placebo": (12, 50)}
    ),
    "a placebo among doses": Sample(
        each(
            "dose,better", ("Placebo,yes", 2), ("Placebo,no", 3), ("20,yes", 7), ("20,no", 3), ("5,yes", 5), ("5,no", 5)
        ),
        by("dose"),
        {"5": (5, 10), "20": (7, 10), "Placebo": (2, 5)},
    ),
    "labels that are equal as numbers": Sample(
        each("version,crashed", ("1.1,yes", 6), ("1.1,no", 2), ("1.10,no", 8), ("01,yes", 1)),
        by("version"),
        {"01": (1, 1), "1.1": (6, 8), "1.10": (0, 8)},
    ),
    "ones and zeros with decimals": Sample(
        each("g,won", ("a,1.0", 2), ("a,0.0", 1), ("b,0.0", 4), ("b,", 1)),
        by("g", "won", "1"),
        {"a": (2, 3), "b": (0, 4)},
    ),
    "an answer like a gap": Sample(
        each("well,result", ("A,ND", 14), ("A,Detected", 6), ("B,ND", 1), ("B,Detected", 1)),
        by("well", success="ND"),
        {"A": (14, 20), "B": (1, 2)},
    ),
    "a code that is left out": Sample(
        each("sex,smokes", ("f,1", 3), ("f,2", 5), ("f,9", 2), ("m,1", 1), ("m,2", 1)),
        by("sex", "smokes", "1", leave_out="9"),
        {"f": (3, 8), "m": (1, 2)},
    ),
    "dates as groups": Sample(
        each("day,up", ("28/01/2024,yes", 2), ("03/02/2024,no", 3)),
        by("day"),
        {"28/01/2024": (2, 2), "03/02/2024": (0, 3)},
    ),
    "several choices": Sample(
        each(
            "town,travel", ("A,Bus", 4), ('A,"Bus, Train"', 6), ("A,Train", 5), ('B,"Bike, Bus"', 3), ("B,Minibus", 2)
        ),
        by("town", "travel", "Bus"),
        {"A": (10, 15), "B": (3, 5)},
    ),
    "answers that merely hold a comma": Sample(
        each("town,agrees", ("A,Yes", 4), ('A,"Yes, sometimes"', 6), ("B,No", 5), ("B,Yes", 1)),
        by("town", "agrees", "Yes"),
        {"A": (4, 10), "B": (1, 6)},
    ),
    "a tick box": Sample(
        each("town,Newspaper", ("A,Newspaper", 6), ("A,", 14), ("B,", 5)), by("town"), {"A": (6, 20), "B": (0, 5)}
    ),
    "a question's tick boxes": Sample(
        each("site,pain___1,pain___2", ("A,1,0", 3), ("A,1,1", 2), ("A,0,0", 4), ("B,0,1", 5), ("B,1,0", 1)),
        by("site", "pain", "2"),
        {"A": (2, 9), "B": (5, 6)},
    ),
    "labelled tick boxes": Sample(
        each("site,Pain (choice=Head),Pain (choice=Back)", ("A,Checked,Unchecked", 3), ("B,Unchecked,Checked", 2)),
        by("site", "Pain", "Back"),
        {"A": (0, 3), "B": (2, 2)},
    ),
}

# With the pairs that have a success both times, only the first time, only the second time, and neither time.
PAIRS = {
    "alike": (each("before,after", ("yes,yes", 5), ("yes,no", 2), ("no,yes", 6), ("no,no", 7), ("no,", 1)), {}),
    "yes and Y": (each("before,after", ("yes,Y", 5), ("yes,N", 2), ("no,Y", 6), ("no,N", 7)), {"success": "yes"}),
    "1 and Yes": (each("before,after", ("1,Yes", 5), ("1,No", 2), ("0,Yes", 6), ("0,No", 7)), {"success": "Yes"}),
    "pos and POSITIVE": ("a,b,n\npos,POSITIVE,5\npos,NEGATIVE,2\nneg,POSITIVE,6\nneg,NEGATIVE,7\n", {"success": "pos"}),
    "both spellings named": (
        each("a,b", ("hi,2", 5), ("hi,1", 2), ("lo,2", 6), ("lo,1", 7)),
        {"second": "b", "success": ["hi", "2"]},
    ),
    "a square table": ("before,yes,no\nyes,5,2\nno,6,7\n", {}),
}
PAIRED_CELLS = (5, 2, 6, 7)
