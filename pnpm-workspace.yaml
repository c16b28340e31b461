packages:
  - packages/*
  - apps/*
  - examples
  - test-installed

# Lets `pnpm start` and `pnpm test` work in a fresh clone.
verifyDepsBeforeRun: install
# Any pnpm 10 will do; `packageManager` is there for turbo.
managePackageManagerVersions: false
onlyBuiltDependencies:
  - esbuild
# Its binary comes in an optional dependency, so its script has nothing to do.
ignoredBuiltDependencies:
  - koffi

# The same for later pnpm, which runs an install here when a project adds the git URL.
pmOnFail: ignore
allowBuilds:
  esbuild: true
  koffi: false
