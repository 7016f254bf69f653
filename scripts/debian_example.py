#!/usr/bin/env python3
"""Write the bundled example: what a large Debian workstation's packages depend on.

    apt-get update && scripts/debian_example.py assets/debian-packages.dot.gz

The facts come from the Debian package index that apt has fetched.
"""

import gzip
import subprocess
import sys

ROOTS: list[str] = """
    gnome kde-standard xfce4 libreoffice firefox-esr chromium thunderbird gimp inkscape blender krita
    vlc mpv ffmpeg audacity obs-studio darktable kdenlive freecad qgis octave r-base sagemath
    build-essential clang rustc cargo golang default-jdk maven nodejs npm ruby rails php ghc ocaml
    python3-pandas python3-scipy python3-matplotlib python3-django jupyter-notebook git cmake gdb
    emacs vim neovim texlive pandoc graphviz postgresql mariadb-server redis apache2 nginx
    openssh-server samba docker.io qemu-system-x86 virt-manager wireshark ansible systemd cups
""".split()  # noqa: SIM905 (a list would take a line for each)

Package = dict[str, str]


def read_index() -> dict[str, Package]:
    text = subprocess.run(["apt-cache", "dumpavail"], capture_output=True, text=True, check=True).stdout
    packages: dict[str, Package] = {}
    for stanza in text.split("\n\n"):
        fields = dict(line.split(": ", 1) for line in stanza.splitlines() if ": " in line and line[0] != " ")
        if "Package" in fields:
            packages[fields["Package"]] = fields
    return packages


def dependencies(package: Package, index: dict[str, Package]) -> list[str]:
    """For each requirement, the first alternative that is a real package."""
    found: list[str] = []
    for requirement in f"{package.get('Pre-Depends', '')},{package.get('Depends', '')}".split(","):
        names = [choice.split()[0].split(":")[0] for choice in requirement.split("|") if choice.strip()]
        found += [name for name in names if name in index][:1]
    return sorted(set(found))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    index = read_index()
    needs: dict[str, list[str]] = {}
    open_names = [name for name in ROOTS if name in index]
    while open_names:
        name = open_names.pop()
        if name not in needs:
            needs[name] = dependencies(index[name], index)
            open_names += needs[name]

    lines = ["// Dependencies between Debian packages, from the Debian project's package index.", "digraph debian {"]
    for name in sorted(needs):
        section, size = index[name].get("Section", ""), index[name].get("Installed-Size", "0")
        lines.append(f'  "{name}" [section="{section}", installed_kib={size}];')
    lines += [f'  "{name}" -> "{other}";' for name in sorted(needs) for other in needs[name]]
    with open(sys.argv[1], "wb") as out:
        out.write(gzip.compress("\n".join([*lines, "}\n"]).encode(), mtime=0))
    print(f"{len(needs)} packages, {sum(map(len, needs.values()))} dependencies")


if __name__ == "__main__":
    main()
