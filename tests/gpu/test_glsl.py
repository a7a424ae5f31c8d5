import pytest

from npr._gpu import glsl


def test_a_switch_that_nothing_sets_is_defined_as_zero():
    text = "#if LOUD && GIVEN\n#endif\n#ifdef ABSENT\n#endif\n#define OWN 1\n#if OWN\n#endif\n"
    lines = glsl.own_source(text, (("GIVEN", "1"),)).splitlines()
    defined = {line for line in lines if line.startswith("#define")}
    assert defined == {"#define LOUD 0", "#define GIVEN 1", "#define OWN 1"}


@pytest.mark.parametrize("name", ["effects/inking/spread_cracks.frag", "frame/shadow.frag"])
def test_loops_are_written_out_for_software_alone(name):
    """NVIDIA refuses a round that cannot happen, if it would index past the end of a vector."""
    plain, written_out = (glsl.source(name, (), unrolls) for unrolls in (False, True))
    assert "while" in written_out
    assert "while" not in plain
    assert "#pragma" not in plain + written_out
    assert plain.count("\n") == written_out.count("\n")
