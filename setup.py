"""Build the C++ kernel. Everything else is in pyproject.toml."""

import os
from concurrent.futures import ThreadPoolExecutor
from glob import glob

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = "sage_hqc/kernel"
# Without fused multiplications, every processor computes the same floats.
FLAGS = ["-std=c++17", "-O3", "-g0", "-Wall", "-Wextra", "-ffp-contract=off"]


class ParallelBuild(build_ext):
    """Compile the files of the one extension side by side, which setuptools does not."""

    def build_extension(self, extension):
        compile_all = self.compiler.compile

        def compile_each(sources, **options):
            with ThreadPoolExecutor(min(8, os.cpu_count() or 1)) as pool:
                objects = pool.map(lambda source: compile_all([source], **options), sources)
                return [name for names in objects for name in names]

        self.compiler.compile = compile_each
        super().build_extension(extension)


setup(
    cmdclass={"build_ext": ParallelBuild},
    ext_modules=[
        Extension(
            "sage_hqc.kernel._kernel",
            sources=sorted(glob(f"{KERNEL}/*/*.cpp")),
            depends=sorted(glob(f"{KERNEL}/*/*.hpp")),
            include_dirs=[KERNEL],
            language="c++",
            define_macros=[("Py_LIMITED_API", "0x030A0000")],
            py_limited_api=True,
            # No -march: the kernel picks its instruction set at run time.
            extra_compile_args=[*FLAGS, "-fvisibility=hidden", "-pthread"],
            extra_link_args=["-pthread"],
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
