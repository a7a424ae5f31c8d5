from npr._gpu import glsl


def test_a_switch_that_nothing_sets_is_defined_as_zero():
    text = "#if LOUD && GIVEN\n#endif\n#ifdef ABSENT\n#endif\n#define OWN 1\n#if OWN\n#endif\n"
    lines = glsl.own_source(text, (("GIVEN", "1"),)).splitlines()
    defined = {line for line in lines if line.startswith("#define")}
    assert defined == {"#define LOUD 0", "#define GIVEN 1", "#define OWN 1"}
