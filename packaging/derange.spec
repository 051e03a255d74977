# Builds from the archive that packaging/dist makes: rpmbuild -ta derange-VERSION.tar.gz
# It calls cmake itself, as the macros for that differ between distributions.

%bcond_without check

Name:           derange
Version:        2.0.0
Release:        1%{?dist}
Summary:        Rearrange numbers, lines or people so that nothing stays in place
# Our own terms, and then those of the crates that are linked in.
License:        (MIT OR Apache-2.0) AND MIT AND (0BSD OR MIT OR Apache-2.0) AND (Unlicense OR MIT) AND (Zlib OR Apache-2.0 OR MIT) AND (Apache-2.0 WITH LLVM-exception OR Apache-2.0 OR MIT) AND (CC0-1.0 OR MIT-0 OR Apache-2.0) AND Apache-2.0 AND BSD-3-Clause AND Unicode-3.0 AND Zlib
Source0:        derange-%{version}.tar.gz

BuildRequires:  cargo >= 1.89
BuildRequires:  rust >= 1.89
BuildRequires:  cmake >= 3.21
BuildRequires:  gcc
BuildRequires:  make
%if %{with check}
BuildRequires:  gcc-c++
%endif

%description
The derange command prints exactly uniform random derangements, reorders the
lines of a file so that every one moves, and draws who goes to whom in a roster
from a spreadsheet. It draws from a seed, or unpredictably.

%package libs
Summary:        Exactly uniform random derangements
License:        (MIT OR Apache-2.0) AND Zlib AND (Zlib OR Apache-2.0 OR MIT)

%description libs
A derangement is a permutation in which nothing stays in place. This library
draws them without bias, and the same from the same seed on every machine. It
also counts, ranks and enumerates them.

%package devel
Summary:        Development files for the derange library
License:        (MIT OR Apache-2.0) AND Zlib AND (Zlib OR Apache-2.0 OR MIT)
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}
# The CMake package refers to both libraries, so the static one cannot be packaged apart.
Provides:       %{name}-static = %{version}-%{release}

%description devel
This package has the C and C++ headers, the static library, the files for
pkg-config and CMake, and the manual of the library.

%prep
%setup -q

%build
%set_build_flags
export CARGO_HOME="$PWD/cargo-home" CARGO_NET_OFFLINE=true
export CARGO_PROFILE_RELEASE_DEBUG=limited
# rpmbuild finds the sources for the debugging packages by their real paths, which our CMake rules
# would shorten. The last mapping wins, and this one keeps them.
export RUSTFLAGS="$RUSTFLAGS --remap-path-prefix=$(pwd -P)=$PWD"
# It also takes debugging information only from executable files, so the library must be one.
cmake -S . -B build \
    -DCMAKE_INSTALL_SO_NO_EXE=OFF \
    -DCMAKE_INSTALL_PREFIX=%{_prefix} \
    -DCMAKE_INSTALL_LIBDIR=%{_lib} \
    -DCMAKE_INSTALL_DOCDIR=%{_datadir}/licenses/derange \
    -DDERANGE_BUILD_EXAMPLES=OFF \
    -DDERANGE_BUILD_TESTS=%{with check}
cmake --build build --parallel %{_smp_build_ncpus}

%install
DESTDIR=%{buildroot} cmake --install build
# The command does not need the library's package, so each has all of its own licences.
cd %{buildroot}%{_datadir}/licenses
mv derange derange-libs
mv derange-libs/command derange
cp derange-libs/LICENSE-* derange

%check
%if %{with check}
ctest --test-dir build --output-on-failure
%endif

%files
%license %{_datadir}/licenses/derange
%doc README.md CHANGELOG.md
%{_bindir}/derange
%{_mandir}/man1/derange.1*
# The shells that own these folders need not be installed.
%{_datadir}/bash-completion
%{_datadir}/fish
%{_datadir}/zsh

%files libs
%license %{_datadir}/licenses/derange-libs
%{_libdir}/libderange.so.1
%{_libdir}/libderange.so.%{version}

%files devel
%{_includedir}/derange
%{_includedir}/derange.h
%{_includedir}/derange.hpp
%{_libdir}/libderange.a
%{_libdir}/libderange.so
%{_libdir}/cmake/derange
%{_libdir}/pkgconfig/derange.pc
%{_mandir}/man3/derange*.3*

%changelog
* Fri Jan 01 2027 The derange developers <derange@example.org> - 2.0.0-1
- Package derange 2.0.0.

* Thu Dec 24 2026 The derange developers <derange@example.org> - 1.2.0-1
- Package derange 1.2.0.

* Mon Dec 21 2026 The derange developers <derange@example.org> - 1.1.0-1
- Package derange 1.1.0.
