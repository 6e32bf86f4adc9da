import re

from tests.support.samples import cabrillo, log_letter, other_call


def test_a_report_lists_only_so_many_who_share_a_place_and_always_its_reader(club):
    calls = [other_call(100 + number) for number in range(35)]
    for call in calls:
        club.deliver(log_letter(cabrillo(call, 1), call))
    club.run("poll")
    club.run("publish", "nrl-2011", "--preliminary")
    club.run("poll")
    for call, listed in ((calls[0], calls[:30]), (calls[-1], [*calls[:30], calls[-1]])):
        report = club.sent(f"{call.lower()}@example.org")[-1]
        assert re.findall(r"(?m)^ +1  (RW\w+)", report.text)[: len(listed)] == listed
        assert f"ещё {35 - len(listed)}:" in report.text and calls[32] not in report.text
        assert calls[32].encode() in report.files["results.csv"]
