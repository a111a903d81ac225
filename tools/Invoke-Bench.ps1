# Times the module beside its peers, and prints each figure as a ratio.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1"
$null = Get-CorpusPath
Invoke-Build 'tests/ImageFilters.Benchmarks'
Invoke-Native 'dotnet', (Get-RepositoryPath 'artifacts/bin/ImageFilters.Benchmarks/release/ImageFilters.Benchmarks.dll'), "kernels=$Only"
