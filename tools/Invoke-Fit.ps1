# Fits SSLGD's tables, and trains the networks that Core embeds. A network goes on from its checkpoint in artifacts/training.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1"

# In this order, since the last two start from the balanced network.
$networks = @('fast', 'balanced', 'best', 'enlarger' -like $Only)
if (-not $networks -and 'sslgd' -notlike $Only) { throw "Nothing to fit is named $Only. There are sslgd, fast, balanced, best and enlarger." }

if ('sslgd' -like $Only) {
    $folders = (Get-CorpusPath 'kodak'), (Get-RepositoryPath 'tests/pictures/samples'), (Get-RepositoryPath 'src/ImageFilters.Core/Tables')
    Invoke-Build 'tools/ImageFilters.Fitting'
    Invoke-Native ('dotnet', (Get-RepositoryPath 'artifacts/bin/ImageFilters.Fitting/release/ImageFilters.Fitting.dll') + $folders)
}

# A run keeps to one core, and glibc is told to keep its freed memory, so that no step faults it in again.
$env:OMP_NUM_THREADS = $env:OPENBLAS_NUM_THREADS = 1
$env:MALLOC_MMAP_THRESHOLD_ = $env:MALLOC_TRIM_THRESHOLD_ = 1GB
$python = $env:IMAGEFILTERS_PYTHON ?? '/usr/bin/python3'
$weights = '--weights', (Get-RepositoryPath 'src/ImageFilters.Core/Weights')
foreach ($network in $networks) {
    $folders = '--photographs', (Get-CorpusPath 'training'), '--work', (Get-RepositoryPath 'artifacts/training')
    Invoke-Native ($python, '-B', "$PSScriptRoot/training/train.py", $network + $folders + $weights)
    $case = '--picture', (Get-RepositoryPath 'tests/pictures/golden/colour.png'), '--results', (Get-RepositoryPath 'tests/pictures/networks')
    Invoke-Native ($python, '-B', "$PSScriptRoot/training/stored_case.py" + $case + $weights)
}
