"""Generated rosters with nothing wrong in them: fewer than 1 in 200 may be refused or misread.

As a program, `test_false_refusals.py [COUNT [FIRST_SEED]]` measures that, and shows each failure.
"""

import csv
import io
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from binding import COMMAND

pytestmark = pytest.mark.command


def split(text):
    return [item.strip() for item in text.split(",")]


FIRST = split("""James, Mary, John, Anna, Ann, Anne, Hannah, Thomas, Tom, Max, Mark, Marc, Maria,
    Mario, Marie, Sara, Sarah, Jon, Joan, Juan, Brian, Bryan, Eric, Erik, Lee, Li, Wei, Min, Na, Jin,
    Priya, Dev, Arjun, Aisha, Omar, Mohammed, Muhammad, Fatima, José, Zoë, Renée, Søren, Łukasz, Olga,
    Ivan, Yuki, Hiro, Chloé, Jean-Luc, Mary Jane, Ana María, Kwame, Ngozi, Will, Bill, Grace, Hope,
    May, June, Grant, Taylor, Morgan, Jordan, Scott, Martin, Oliver, Olivia, Emma, Noah, Liam, Mia,
    Lia, Lucas, Sofia, Sophia, Daniel, Daniela, Paul, Paula, Alex, Sam, Kim, Chris, Pat, J. R., 美咲""")
LAST = split("""Smith, Johnson, Williams, Brown, Jones, Miller, Davis, Davies, Wilson, Anderson,
    Taylor, Thomas, Moore, Martin, Jackson, Thompson, White, Harris, Clark, Lewis, Young, Walker, Hall,
    Hill, Allen, King, Wright, Scott, Green, Baker, Adams, Nelson, Carter, Mitchell, Roberts, Turner,
    Phillips, Campbell, Parker, Evans, Edwards, Collins, Stewart, Morris, Morgan, Murphy, Cook, Rogers,
    Reed, Reid, Bell, Ward, Wood, Price, Long, Foster, James, Grant, García, Martínez, Rodríguez, López,
    Hernández, Fernández, González, Pérez, Sánchez, de la Cruz, da Silva, Santos, Costa, Rossi, Russo,
    Müller, Schmidt, Schneider, Fischer, Weber, Meyer, van der Berg, de Vries, Jansen, Hansen, Larsen,
    Dubois, Moreau, Nowak, Kowalski, Novák, Ivanov, Ivanova, Yılmaz, Kaya, Cohen, Levi, Khan, Ali, Ahmed,
    Hassan, Patel, Singh, Sharma, Kumar, Shah, Wang, Wong, Li, Liu, Zhang, Chang, Chen, Cheng, Yang, Kim,
    Park, Lee, Nguyen, Tran, Sato, Saito, Suzuki, Okafor, Mensah, O'Brien, O'Neill, McDonald, Sum, Mean,
    Smith-Jones, King Jr., St. John""")
GROUPS = {
    "team": [f"Team {n}" for n in range(1, 16)],
    "group": list("ABCDEFGHIJKL"),
    "table": [str(n) for n in range(1, 16)],
    "class": [f"{year}{letter}" for year in (7, 8, 9) for letter in "ABC"],
    "colour": split("red, green, blue, gold, grey, black, white, brown, pink, purple, teal"),
    "department": split("""Sales, Sales Ops, Marketing, HR, PR, IT, R&D, Finance, Legal, Support,
        Engineering, Product, Production, Research & Development, Learning & Development, UI/UX"""),
    "country": split("""Iceland, Ireland, Austria, Australia, Slovakia, Slovenia, Iran, Iraq, Niger,
        Nigeria, Gambia, Zambia, India, Indonesia, China, Chile, Mali, Malta, UK, US, North Korea"""),
    "office": ["Austin, TX", "Dallas, TX", "Boston, MA", "London", "Paris", "Bern", "Berlin"],
    "household": LAST,
}
WISHES = split("socks, a good book, tea, Lego, gloves, anything!, gift card ($20), no sweets")
HEADINGS = split("name, Name, Full name, Student, Participant, Employee, Your name")
FORMS = ["{0}", "{0} {1}", "{0} {1}", "{0} {1}", "{1}, {0}", "{0} {1:.1}."]
SIZES = [4, 5, 6, 8, 10, 12, 16, 24, 30, 60, 100]
WITH_LEAVERS = 0.3


def people(rng):
    """Names that all differ: those who are here, and up to three who have left.

    A few are typed in lower case, or lack their surname.
    """
    size, form, names = rng.choice(SIZES), rng.choice(FORMS), {}
    # Of first names alone, the list has too few for the largest roster.
    size = min(size, 60) if form == "{0}" else size
    leavers = rng.choice([1, 1, 2, 3]) if rng.random() < WITH_LEAVERS else 0
    while len(names) < size + leavers:
        own = form if rng.random() > 0.03 else "{0}"
        name = own.format(rng.choice(FIRST), rng.choice(LAST))
        names[name.lower()] = name if rng.random() > 0.03 else name.lower()
    return list(names.values())[:size], list(names.values())[size:]


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def last_result(rng, names, leavers):
    """One loop through the leavers and all who are here, but for up to two newcomers."""
    then = names[: len(names) - rng.choice([0, 0, 1, 2])] + leavers
    rng.shuffle(then)
    return as_csv([("from", "to"), *zip(then, then[1:] + then[:1], strict=True)])


def has_namesake(name, others):
    def first(name):
        return name.lower().split(", ")[-1].split()[0]

    return first(name) in map(first, others)


def roster(rng, names, leavers):
    """The text of the file, and the options. Some tables exclude one of the leavers."""
    if rng.random() < 0.2:
        mark = rng.choice(["", "", "- ", "{}. "])
        text = "".join(f"{mark.format(n)}{name}\n" for n, name in enumerate(names, 1))
        # Lines such as "Smith, Ann" are also a table of two columns, so the command rightly asks.
        return text, ["--delimiter=none"] if "," in text else []

    heading = rng.choice(list(GROUPS))
    count = min(len(GROUPS[heading]), rng.randint(3, max(3, len(names) // 2)))
    groups = rng.sample(GROUPS[heading], count)
    labels = rng.sample([groups[n % count] for n in range(len(names))], len(names))
    extras = {
        "email": lambda n: f"user{n}@example.org",
        "phone": lambda n: f"555-01{n:02}",
        "age": lambda _: rng.randint(6, 70),
        "paid": lambda _: rng.choice([0, 5, 10, 20]),
        "wish": lambda _: rng.choice(WISHES),
    }
    chosen = rng.sample(list(extras), rng.randint(0, 3))
    gaps, blank = rng.choice([0, 0, 0.05, 0.2]), rng.choice(["", "", "", "-", "n/a"])
    rows = [[rng.choice(HEADINGS), heading, *chosen]]
    for n, (name, label) in enumerate(zip(names, labels, strict=True)):
        details = [label, *(extras[extra](n) for extra in chosen)]
        # Some people give nothing but their name.
        chance = 1 if rng.random() < gaps / 4 else gaps
        rows.append([name, *(blank if rng.random() < chance else cell for cell in details)])
    options = ["--apart", heading] if rng.random() < 0.8 else []
    # Sara is not plainly absent from a roster that has Sarah, nor Ann Berg from one that has Ann Lee.
    is_plainly_absent = leavers and " " in leavers[0] and not has_namesake(leavers[0], names)
    if is_plainly_absent and rng.random() < 0.3:
        cells = ["not", *rng.sample([leavers[0], *[""] * (len(names) - 1)], len(names))]
        rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
        options += ["--exclude", "not"]
    if rng.random() < 0.15:
        rows = [[n or "No.", *row] for n, row in enumerate(rows)]
    return as_csv(rows, rng.choice(",,;\t")), options


def failure(seed, folder):
    """What went wrong with one roster, if anything did."""
    rng = random.Random(seed)
    names, leavers = people(rng)
    text, options = roster(rng, names, leavers)
    (folder / "roster").write_text(text, encoding="utf-8")
    if leavers:
        (folder / "last").write_text(last_result(rng, names, leavers), encoding="utf-8")
        options += ["--avoid", "last"]
    command = [COMMAND, "assign", "roster", "--seed=1", "--format=json", *options]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        return f"seed {seed}: {done.stderr}"
    drawn = [match["from"] for match in json.loads(done.stdout)]
    return None if drawn == names else f"seed {seed}: misread as {drawn}\n"


def failures(seeds, folder):
    return [text for seed in seeds if (text := failure(seed, folder))]


@pytest.mark.parametrize("count", [400, pytest.param(4000, marks=pytest.mark.large)])
def test_few_clean_rosters_are_refused(count, tmp_path):
    found = failures(range(count), tmp_path)
    assert len(found) < count / 200, "".join(found)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 4000
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    with tempfile.TemporaryDirectory() as folder:
        found = failures(range(first, first + count), Path(folder))
    print(f"{''.join(found)}{len(found)} of {count} clean rosters were refused or misread.")
