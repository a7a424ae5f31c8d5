"""3MF packages, as slicers and lattice tools write them."""

import os
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from jobs import wait_for

import npr

OPC, CORE = (
    "http://schemas.openxmlformats.org/package/2006",
    "http://schemas.microsoft.com/3dmanufacturing",
)
PACKAGE = {
    "[Content_Types].xml": f'<Types xmlns="{OPC}/content-types"><Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" '
    'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{OPC}/relationships"><Relationship Target="/3D/a.model" '
    f'Id="r" Type="{CORE}/2013/01/3dmodel"/></Relationships>',
}
GROUP = '<object id="{}"><components>' + '<component objectid="{}"/>' * 2 + "</components></object>"
CORNERS = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])


def mesh(*shifts, more=""):
    """A tetrahedron at each shift along X."""
    points = (f'<vertex x="{x + d}" y="{y}" z="{z}"/>' for d in shifts for x, y, z in CORNERS)
    faces = (
        f'<triangle v1="{a + k}" v2="{b + k}" v3="{c + k}"/>'
        for k in range(0, 4 * len(shifts) * (not more), 4)
        for a, b, c in ((0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3))
    )
    vertices = f"<vertices>{''.join(points)}</vertices>"
    return f"<mesh>{vertices}<triangles>{''.join(faces)}</triangles>{more}</mesh>"


@pytest.fixture
def load(tmp_path):
    def loaded(objects, item=1, unit="millimeter", placed="", **others):
        spaces = (
            f'xmlns="{CORE}/core/2015/02" xmlns:b="{CORE}/beamlattice/2017/02" xmlns:cura="urn:c"'
        )
        build = "".join(f'<item objectid="{n}" {placed}/>' for n in np.atleast_1d(item))
        model = f'<model unit="{unit}" {spaces}>'
        model += f"<resources>{objects}</resources><build>{build}</build></model>"
        settings = {f"Metadata/{name}.config": text for name, text in others.items()}
        with zipfile.ZipFile(tmp_path / "a.3mf", "w") as archive:
            for name, text in (PACKAGE | {"3D/a.model": model} | settings).items():
                archive.writestr(name, text)
        return npr.load(tmp_path / "a.3mf")

    return loaded


def test_components_colours_z_up_and_the_unit(load, tmp_path):
    scene = load(
        '<basematerials id="1"><base name="a" displaycolor="#FF0000"/></basematerials>'
        f'<object id="2" pid="1" pindex="0">{mesh(0)}</object><object id="3"><components>'
        '<component objectid="2" transform="2 0 0 0 0.25 0 0 0 2 5 0 0"/></components></object>',
        item=3,
        unit="inch",
        placed='transform="1 0 0 0 1 0 0 0 1 0 0 1"',
    )
    assert np.allclose(scene.bounds, [(5, 1, -0.25), (7, 3, 0)])
    assert (scene.meshes[0].material.color, scene.metres_per_unit) == ((1, 0, 0), 0.0254)
    assert np.allclose(npr.load(tmp_path / "a.3mf", up="y").bounds, [(5, 0, 1), (7, 0.25, 3)])


def prusa(kind):
    volume = '<volume firstid="{}" lastid="{}"><metadata key="volume_type" value="{}"/></volume>'
    volumes = volume.format(0, 3, "ModelPart") + volume.format(4, 7, kind)
    return {"Slic3r_PE_model": f'<config><object id="1">{volumes}</object></config>'}


def test_volumes_that_steer_a_slicer_are_left_out(load):
    both = f'<object id="1">{mesh(0, 5)}</object>'
    for kind in ("ParameterModifier", "SupportBlocker", "SupportEnforcer"):
        assert load(both, **prusa(kind)).bounds[1, 0] == 1
    assert load(both, **prusa("ModelPart")).bounds[1, 0] == 6
    with pytest.warns(UserWarning, match="negative volumes"):
        assert load(both, **prusa("NegativeVolume")).bounds[1, 0] == 1
    apart = f'<object id="1">{mesh(0)}</object><object id="2">{{}}{mesh(5)}</object>'
    group = GROUP.format(3, 1, 2)
    parts = '<part id="1" subtype="normal_part"/><part id="2" subtype="modifier_part"/>'
    bambu = f'<config><object id="3">{parts}</object></config>'
    assert load(apart.format("") + group, 3, model_settings=bambu).bounds[1, 0] == 1
    cura = '<metadatagroup><metadata name="cura:infill_mesh">True</metadata></metadatagroup>'
    assert load(apart.format(cura), [1, 2]).bounds[1, 0] == 1


@pytest.mark.parametrize(("cap", "volume"), [("butt", np.pi / 100), ("sphere", np.pi * 0.01133)])
def test_a_lattices_beams_are_drawn(cap, volume, load):
    beams = '<b:beams><b:beam v1="0" v2="1"/><b:beam v1="0" v2="3"/></b:beams>'
    lattice = f'<b:beamlattice minlength="0.001" radius="0.1" cap="{cap}">{beams}</b:beamlattice>'
    (drawn,) = load(f'<object id="1">{mesh(0, more=lattice)}</object>').meshes
    found = np.linalg.det(drawn.vertices[drawn.faces]).sum() / 6
    assert found == pytest.approx(2 * volume, rel=0.06)  # It has twelve sides.


def test_nested_components_are_counted_before_they_are_placed(load):
    nest = "".join(GROUP.format(n + 1, n, n) for n in range(1, 41))
    with pytest.raises(npr.LoadError, match="1,000,000 meshes"):
        load(f'<object id="1">{mesh(0)}</object>{nest}', 41)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_child_ends_with_a_killed_parent(load, tmp_path):
    load(f'<object id="1">{mesh(0)}</object>')
    stuck = "import os, re\nopen(os.environ['NOTE'], 'w').write(str(os.getpid()))\n"
    (tmp_path / "lib3mf.py").write_text(stuck + "re.match('(a*)*b', 'a' * 99)")
    note = tmp_path / "note"
    script = f"import npr, sys; sys.path.insert(0, {str(tmp_path)!r}); npr.load(sys.argv[1])"
    command = [sys.executable, "-c", script, tmp_path / "a.3mf"]
    with subprocess.Popen(
        command, env=os.environ | {"NOTE": str(note), "TMPDIR": str(tmp_path)}
    ) as parent:
        wait_for(lambda: note.exists() and note.read_text())
        parent.send_signal(signal.SIGKILL)

    def has_ended():
        try:
            return Path(f"/proc/{note.read_text()}/stat").read_text().split()[2] == "Z"
        except OSError:
            return True

    wait_for(has_ended, 20)
