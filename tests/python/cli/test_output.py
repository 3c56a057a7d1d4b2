import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import lagweave as lw

LAGWEAVE = [sys.executable, "-m", "lagweave"]


def write_table(names, values):
    with open("named.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([names, *values.tolist()])


def test_the_demo_agrees_with_the_truth(command):
    done = command("demo")
    assert (done.status, done.messages) == (0, "")
    assert "truth: x drives y\n  found: x drives y" in done.output
    assert "truth: y does not drive x\n  found: No evidence that y drives x" in done.output


@pytest.mark.parametrize("name", ["demo", "info", "embed", "coupling", "network", "windows", "eeg"])
def test_each_command_is_listed_and_has_help(command, name):
    assert f"    {name} " in command("--help").output
    assert command(f"{name} --help").output.startswith(f"usage: lagweave {name}")


def test_the_version(command):
    assert command("--version").output == f"lagweave {lw.__version__}\n"


def test_the_summary_is_printed_and_no_file_is_written(command, data):
    done = command("network data.csv")
    assert (done.output, done.messages) == (f"{lw.network(data)!r}\n", "")
    assert os.listdir() == ["data.csv"]


def test_json_names_the_ends_of_each_link(command):
    links = json.loads(command("network data.csv --json").output)["links"]
    assert ("x", "y") in [(link["source"], link["target"]) for link in links]


@pytest.mark.parametrize(
    "analysis", ["embed --target y", "coupling --source x --target y", "network"]
)
def test_files_are_written_where_asked(command, analysis):
    pytest.importorskip("matplotlib")
    done = command(f"{analysis} data.csv --save a.json --csv a.csv --plot a.png --report a.html")
    assert (done.status, done.messages) == (0, "")
    frame = lw.load("a.json").to_frame()
    header, *rows = csv.reader(Path("a.csv").read_text().splitlines())
    assert (header, len(rows)) == (list(frame.columns), len(frame))
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert "</html>" in Path("a.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", '=A1&"é, b"'])
def test_a_name_is_no_formula_in_a_spreadsheet(command, data, name):
    write_table([name, "y", "z"], data.values)
    assert command("network named.csv --targets y --csv a.csv --save a.json").status == 0
    rows = list(csv.DictReader(Path("a.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0]["source"] == f"'{name}"
    assert lw.load("a.json").links[0].source == name


def test_a_name_cannot_control_the_terminal(command, data):
    names = ["x\x1b[2J", "y", "flat\x1b[2J", "flat\x1b[2J"]
    write_table(names, np.c_[data.values[:, :2], np.ones((240, 2))])
    done = command("network named.csv")
    assert "note: " in done.messages
    assert "warning: " in done.messages
    assert "\x1b" not in done.output + done.messages + command("info named.csv").output


def test_names_with_commas_and_digits_can_be_chosen(command, data):
    write_table(["a, b", "0", "z"], data.values)
    done = command("embed named.csv --target 0 --candidates 'a, b' --stop fixed:1")
    assert done.output.startswith("0[n+1] <- a, b[n-1]")


def test_a_notice_is_printed_once(command, data):
    write_table(["x", "y", "z", "site"], np.c_[data.values, ["north"] * 240])
    for analysis in ("network", "windows --length 120"):
        messages = command(f"{analysis} named.csv").messages
        assert messages == "note: Left out, as text: site ('north').\n"


def test_a_terminal_without_the_letters_still_gets_the_result(data):
    write_table(["Δx", "y", "z"], data.values)
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    output = subprocess.check_output([*LAGWEAVE, "network", "named.csv"], env=environment)
    assert rb"\u0394x" in output


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_a_closed_pipe_is_quiet_and_the_file_is_still_saved(data):
    reader, writer = os.pipe()
    os.close(reader)
    line = [*LAGWEAVE, "network", "data.csv", "--save", "a.json"]
    done = subprocess.run(line, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
    assert lw.load("a.json") == lw.network(data)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_under_standard_output_is_an_error_without_a_traceback(data):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*LAGWEAVE, "network", "data.csv"], stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, done.stderr) == (1, b"error: No space left on device\n")


def test_the_gas_furnace_as_it_is(command, outside_data):
    furnace = f"coupling '{outside_data / 'tables/gas-furnace.csv'}' --surrogates 40"
    forward = command(f"{furnace} --source InputGasRate --target CO2")
    back = command(f"{furnace} --source CO2 --target InputGasRate")
    assert forward.output.startswith("InputGasRate drives CO2")
    assert back.output.startswith("No evidence that CO2 drives InputGasRate")
    assert forward.messages == back.messages == ""
