# Fits SSLGD's tables, and trains the networks that Core embeds. A network goes on from its checkpoint in artifacts/training.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1"

# These come first: the restorers are told the assessor's figures, best teaches the other two, and the enlarger follows balanced.
$core = 'src/ImageFilters.Core'
$networks = (Get-ChildItem -LiteralPath (Get-RepositoryPath "$core/Weights")).BaseName
$names = 'sslgd', 'polish', 'assessor', 'best', 'balanced' + $networks | Select-Object -Unique
if (-not ($names -like $Only)) { throw "Nothing to fit is named $Only. There are $($names -join ', ')." }

# Without CUDA a run keeps to one core, and glibc is told to keep its freed memory, so that no step faults it in again.
$env:OMP_NUM_THREADS = $env:OPENBLAS_NUM_THREADS = 1
$env:MALLOC_MMAP_THRESHOLD_ = $env:MALLOC_TRIM_THRESHOLD_ = 1GB

switch ($names -like $Only) {
    'sslgd' {
        $folders = (Get-CorpusPath 'kodak'), (Get-RepositoryPath 'tests/pictures/samples'), (Get-RepositoryPath "$core/Sslgd")
        Invoke-Build 'tools/ImageFilters.Fitting'
        Invoke-Native ('dotnet', (Get-RepositoryPath 'artifacts/bin/ImageFilters.Fitting/release/ImageFilters.Fitting.dll') + $folders)
    }
    'polish' {
        # From Debian's wpolish and fonts-{dejavu,cmu,crosextra-carlito,crosextra-caladea,lato,open-sans}.
        # The quality tables use other fonts.
        $faces = 'dejavu/DejaVuS*', 'cmu/cmun[bcrst][imrstx].ttf', 'crosextra/*', 'lato/Lato-[BRI]*', 'open-sans/OpenSans-[BRI]*'
        $fonts = Get-Item $faces.ForEach({ "/usr/share/fonts/truetype/$_" })
        $paths = 'ImageFilters.Ocr/bin/models', '/usr/share/dict/polish', 'src/ImageFilters.Ocr/polish.bin'
        $files = $paths.ForEach({ Get-RepositoryPath $_ })
        Invoke-Build 'tools/ImageFilters.OcrFitting'
        $fitter = Get-RepositoryPath 'artifacts/bin/ImageFilters.OcrFitting/release/ImageFilters.OcrFitting.dll'
        Invoke-Native ('dotnet', $fitter + $files + $fonts)
    }
    default {
        $python = $env:IMAGEFILTERS_PYTHON ?? '/usr/bin/python3'
        Invoke-Native ($python, '-B', "$PSScriptRoot/training/train.py", $_, '--photographs', (Get-CorpusPath 'training'))
    }
}
