"""Build the C++ kernel. Everything else is in pyproject.toml."""

from glob import glob

from setuptools import Extension, setup

KERNEL = "sage_hqc/kernel"
FLAGS = ["-std=c++17", "-O3", "-g0", "-Wall", "-Wextra"]

setup(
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
