# Fits SSLGD's tables, and trains the networks that Core embeds. A network goes on from its checkpoint in artifacts/training.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1"

# In this order: the restorers are told the assessor's figures, and fast, best and the enlarger start or learn from balanced.
$names = 'sslgd', 'assessor', 'balanced', 'fast', 'best', 'enlarger', 'tone', 'upright'
if (-not ($names -like $Only)) { throw "Nothing to fit is named $Only. There are $($names -join ', ')." }

# A run keeps to one core, and glibc is told to keep its freed memory, so that no step faults it in again.
$env:OMP_NUM_THREADS = $env:OPENBLAS_NUM_THREADS = 1
$env:MALLOC_MMAP_THRESHOLD_ = $env:MALLOC_TRIM_THRESHOLD_ = 1GB
$pictures, $photographs = (Get-RepositoryPath 'tests/pictures'), ('--photographs', (Get-CorpusPath 'training'))
$work = '--work', (Get-RepositoryPath 'artifacts/training')

function Invoke-Training([string] $Script, [string[]] $Arguments) {
    $python = $env:IMAGEFILTERS_PYTHON ?? '/usr/bin/python3'
    Invoke-Native ($python, '-B', "$PSScriptRoot/training/$Script" + $Arguments + '--weights', (Get-RepositoryPath 'src/ImageFilters.Core/Weights'))
}

switch ($names -like $Only) {
    'sslgd' {
        $folders = (Get-CorpusPath 'kodak'), "$pictures/samples", (Get-RepositoryPath 'src/ImageFilters.Core/Sslgd')
        Invoke-Build 'tools/ImageFilters.Fitting'
        Invoke-Native ('dotnet', (Get-RepositoryPath 'artifacts/bin/ImageFilters.Fitting/release/ImageFilters.Fitting.dll') + $folders)
    }
    'tone' {
        Invoke-Training 'train_tone.py' ($photographs + $work)
        Invoke-Training 'tone_case.py' '--pictures', $pictures
    }
    'upright' { Invoke-Training 'train_upright.py' $photographs }
    default {
        Invoke-Training 'train.py' (@($_) + $photographs + $work)
        Invoke-Training 'stored_case.py' '--picture', "$pictures/golden/colour.png", '--results', "$pictures/networks"
    }
}
