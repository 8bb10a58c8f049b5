"""A Debian guest under QEMU, with a real KMS device and a real systemd."""

import json
import shlex
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
# Generous: under emulation, on a busy machine, everything is slow.
TIMEOUT = 400


def wait_for(probe, what, timeout=TIMEOUT):
    """Returns the first true result of `probe`."""
    deadline = time.monotonic() + timeout
    while not (result := probe()):
        assert time.monotonic() < deadline, f"gave up after {timeout} s waiting for {what}"
        time.sleep(0.25)
    return result


class Machine:
    """Boots on entering a `with` block. What the guest writes lasts until the block ends."""

    def __init__(self, output, size=(640, 480), qemu_arguments=()):
        """The console's log and the screen dumps go to the folder `output`."""
        self.output = Path(output)
        self.size = size
        self._extra_arguments = list(qemu_arguments)

    def __enter__(self):
        script = ROOT / "toolchain/scripts/vm-image"
        image = subprocess.check_output([script], text=True).rstrip("\n")
        self.output.mkdir(parents=True, exist_ok=True)
        self._temporary = tempfile.TemporaryDirectory(prefix="rampd-vm-")
        self._folder = Path(self._temporary.name)
        # QEMU runs here and is given short names, as its options give commas a meaning.
        (self._folder / "image").symlink_to(image)
        (self._folder / "console.log").symlink_to(self.output.resolve() / "console.log")
        (self._folder / "shared").mkdir()
        shell, guest_shell = socket.socketpair()
        monitor, guest_monitor = socket.socketpair()
        with shell, monitor, guest_shell, guest_monitor:
            fds = (guest_shell.fileno(), guest_monitor.fileno())
            self._qemu = subprocess.Popen(self._command(*fds), cwd=self._folder, pass_fds=fds,
                                          stdin=subprocess.DEVNULL)
            shell.settimeout(TIMEOUT)
            monitor.settimeout(TIMEOUT)
            self._shell, self._monitor = shell.makefile("rw"), monitor.makefile("rw")
        try:
            self.monitor("qmp_capabilities")
            self._wait_for_boot()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self._qemu.kill()
        self._qemu.wait()
        self._shell.close()
        self._monitor.close()
        self._temporary.cleanup()

    def _command(self, shell_fd, monitor_fd):
        # Never KVM: in some cloud machines /dev/kvm opens, but hangs a stock kernel.
        return shlex.split(f"""
            qemu-system-x86_64 -accel tcg,thread=multi -cpu Nehalem -smp 2 -m 1024
            -nic none -display none -vga none -serial file:console.log
            -device virtio-gpu-pci,xres={self.size[0]},yres={self.size[1]}
            -kernel image/vmlinuz -initrd image/initrd.img
            -append 'root=/dev/vda rw console=ttyS0 quiet mitigations=off no_timer_check'
            -drive file=image/root.img,format=raw,if=virtio,snapshot=on
            -virtfs local,path=shared,mount_tag=host,security_model=none
            -chardev socket,id=shell,fd={shell_fd}
            -device virtio-serial -device virtserialport,chardev=shell,name=shell
            -chardev socket,id=monitor,fd={monitor_fd} -mon monitor,mode=control
        """) + self._extra_arguments

    def _read_line(self, stream):
        line = stream.readline()
        assert line, f"QEMU has stopped; see {self.output / 'console.log'}"
        return line

    def _wait_for_boot(self):
        while self._read_line(self._shell) != "ready\n":
            pass
        self.run("systemctl is-system-running --wait", check=False)

    def monitor(self, command, **arguments):
        """Runs a QMP command and returns its result."""
        print(json.dumps({"execute": command, "arguments": arguments}), file=self._monitor,
              flush=True)
        while True:
            reply = json.loads(self._read_line(self._monitor))
            assert "error" not in reply, reply
            if "return" in reply:
                return reply["return"]

    def run(self, command, check=True):
        """Runs a shell command as root in the guest, and returns a CompletedProcess."""
        print(f"timeout {TIMEOUT - 10} sh -ec {shlex.quote(command)} "
              "</dev/null >/host/stdout 2>/host/stderr; echo $?", file=self._shell, flush=True)
        status = int(self._read_line(self._shell))
        stdout, stderr = ((self._folder / "shared" / name).read_text(errors="replace")
                          for name in ("stdout", "stderr"))
        assert status == 0 or not check, f"`{command}` exited with {status}:\n{stdout}{stderr}"
        return subprocess.CompletedProcess(command, status, stdout, stderr)

    def copy_in(self, source, destination):
        """Copies a file, or merges a folder's contents, to a path in the guest, owned by root."""
        with tempfile.TemporaryDirectory(dir=self._folder / "shared") as staging:
            copy = shutil.copytree if Path(source).is_dir() else shutil.copyfile
            copy(source, Path(staging) / "item")
            target = shlex.quote(destination)
            self.run(f'mkdir -p "$(dirname {target})"; '
                     f"cp -RT /host/{Path(staging).name}/item {target}; "
                     f"[ -d {target} ] || chmod a+r {target}")

    def screendump(self, name="screen"):
        """What the emulated card scans out, which is also saved as NAME.png."""
        self.monitor("screendump", filename="screen.ppm")
        with Image.open(self._folder / "screen.ppm") as dump:
            dump.save(self.output / f"{name}.png")
            return dump.convert("RGB")

    def reboot(self):
        print("systemctl reboot", file=self._shell, flush=True)
        self._wait_for_boot()
