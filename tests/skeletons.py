"""A stick figure with Mixamo's bones, written as glTF in the ways that real files differ."""

import numpy as np
from gltf_builder import Builder
from scipy.spatial.transform import Rotation

# Each bone's parent, its place in a T-pose, and its name in VRM.
BONES = {"Hips": (None, (0, 1, 0), "hips"), "Spine": ("Hips", (0, 1.2, 0), "spine")}
BONES["Head"] = "Spine", (0, 1.6, 0), "head"
for side, x in (("Left", 1), ("Right", -1)):
    for name, parent, place, vrm in [
        ("Arm", None, (0.2, 1.4, 0), "UpperArm"),
        ("ForeArm", "Arm", (0.5, 1.4, 0), "LowerArm"),
        ("Hand", "ForeArm", (0.8, 1.4, 0), "Hand"),
        ("UpLeg", None, (0.1, 0.9, 0), "UpperLeg"),
        ("Leg", "UpLeg", (0.1, 0.5, 0), "LowerLeg"),
        ("Foot", "Leg", (0.1, 0, 0), "Foot"),
    ]:
        above = side + parent if parent else "Spine" if name == "Arm" else "Hips"
        BONES[side + name] = above, (x * place[0], *place[1:]), side.lower() + vrm
NAMES = list(BONES)
TIMES = np.linspace(0, 1, 5)
STRIDE = 3.0  # along Z
BENDS = {"Hips": (0, 0.5, 0), "LeftArm": (0, 0, -1.1), "LeftForeArm": (0, -0.9, 0)}
BENDS |= {"RightUpLeg": (-0.8, 0, 0), "RightLeg": (1.2, 0, 0), "Spine": (0.3, 0, 0)}


def travel(time):
    return np.array([0, 0.2 * np.sin(np.pi * time), STRIDE * time])


def true_joints(time):
    """By forward kinematics, for the figure at its own size."""
    turns, places = {None: Rotation.identity()}, {}
    for name, (parent, place, _) in BONES.items():
        turns[name] = turns[parent] * Rotation.from_rotvec(
            np.multiply(BENDS.get(name, (0, 0, 0)), time)
        )
        way = np.subtract(place, BONES[parent][1]) if parent else None
        places[name] = places[parent] + turns[parent].apply(way) if parent else place + travel(time)
    return np.array(list(places.values()))


def figure(
    path,
    *,
    size=1.0,
    unit=1.0,
    axes=None,
    prefix="mixamorig:",
    vrm=None,
    walks=False,
    skin=True,
    droop=0.0,
):
    """Vertex 3 n is at joint n. `axes` seeds the bones' own axes, `unit` is that of the bones,
    under a node that undoes it, and `droop` lowers the arms at rest."""
    model = Builder(path)
    facing = np.array([-1, 1, -1]) if vrm == 0 else 1
    places = {name: np.multiply(own[1], size) for name, own in BONES.items()}
    for name in (name for name in NAMES if name.endswith(("ForeArm", "Hand"))):
        shoulder = places[name.replace("ForeArm", "Arm").replace("Hand", "Arm")]
        turn = Rotation.from_rotvec([0, 0, -droop * np.sign(shoulder[0])])
        places[name] = shoulder + turn.apply(places[name] - shoulder)
    places = {name: place * facing for name, place in places.items()} | {None: np.zeros(3)}
    frames = {None: Rotation.identity()}
    nodes, binds, samplers, channels = [], [], [], []
    for number, (name, (parent, *_)) in enumerate(BONES.items()):
        seeded = np.random.default_rng([axes or 0, number]).normal(size=3)
        frames[name] = own = Rotation.from_rotvec(seeded * (axes is not None))
        offset = frames[parent].inv().apply(places[name] - places[parent]) / unit
        nodes.append(
            {
                "name": f"J_{number}" if vrm is not None else prefix + name,
                "translation": offset.tolist(),
                "rotation": (frames[parent].inv() * own).as_quat().tolist(),
                "children": [n for n, other in enumerate(NAMES) if BONES[other][0] == name],
            }
        )
        world = np.eye(4)
        world[:3, :3], world[:3, 3] = own.as_matrix() * unit, places[name]
        binds.append(np.linalg.inv(world).T.ravel())
        bends = Rotation.from_rotvec(np.outer(TIMES, BENDS.get(name, (0, 0, 0))))
        keys = {"rotation": (frames[parent].inv() * bends * own).as_quat()}
        keys |= {} if parent else {"translation": [offset + travel(t) * size / unit for t in TIMES]}
        for what, values in keys.items():
            channels.append({"sampler": len(samplers), "target": {"node": number, "path": what}})
            samplers.append({"input": model.add(TIMES), "output": model.add(values)})
    nodes.append({"name": "Armature", "scale": [unit] * 3, "children": [0]})
    if skin:
        points = [
            places[name] + step
            for name in NAMES
            for step in 0.05 * np.eye(3)[[2, 0, 1]] * [1, 1, 0]
        ]
        model.primitive["attributes"] = {
            "POSITION": model.add(points),
            "JOINTS_0": model.add([[n // 3, 0, 0, 0] for n in range(len(points))], "u1"),
            "WEIGHTS_0": model.add([[1, 0, 0, 0]] * len(points)),
        }
        joints = list(range(len(NAMES)))
        model.json["skins"] = [{"joints": joints, "inverseBindMatrices": model.add(binds)}]
        nodes.append({"name": "Body", "mesh": 0, "skin": 0})
    model.json["nodes"] = nodes
    if walks:
        model.json["animations"] = [{"name": "Walk", "samplers": samplers, "channels": channels}]
    bones = {own[2]: {"node": number} for number, own in enumerate(BONES.values())}
    if vrm == 0:
        listed = [{"bone": name, **own} for name, own in bones.items()]
        model.json["extensions"] = {"VRM": {"humanoid": {"humanBones": listed}}}
    elif vrm:
        model.json["extensions"] = {"VRMC_vrm": {"humanoid": {"humanBones": bones}}}
    return model
