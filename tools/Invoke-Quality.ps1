# Measures the module through its own cmdlets on the corpus, and prints the tables that the docs show.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1", "$PSScriptRoot/PictureRows.psm1"

$Kodak = @(Import-Image -LiteralPath (Get-CorpusPath 'kodak'))
$KodakCentres = @($Kodak | ForEach-Object { $_.Crop(($_.Width - 256) / 2, ($_.Height - 256) / 2, 256, 256) })

# Pairs of a true picture and the same after Add-ImageNoise, each with a seed of its own.
function New-SpoiltSet([ImageFilters.RasterImage[]] $Truths, [double] $Sigma, [double] $Blur = 0) {
    $seed = 0
    foreach ($truth in $Truths) { [pscustomobject]@{ Truth = $truth; Given = $truth | Add-ImageNoise -Sigma $Sigma -Blur $Blur -Seed (++$seed) } }
}

# Pairs of a true picture, cut to a multiple of the factor, and its antialiased bicubic reduction.
function New-ReducedSet([ImageFilters.RasterImage[]] $Truths, [int] $Factor) {
    foreach ($whole in $Truths) {
        $truth = $whole.Crop(0, 0, $whole.Width - $whole.Width % $Factor, $whole.Height - $whole.Height % $Factor)
        [pscustomobject]@{ Truth = $truth; Given = $truth | Set-ImageSize -Width ($truth.Width / $Factor) -Resampler Bicubic }
    }
}

# A real camera's or phone's pictures, each with the mean of many frames as its truth.
function Get-RealSet([string] $Folder) {
    foreach ($real in Get-ChildItem -LiteralPath (Get-CorpusPath $Folder) -Filter '*_real.png') {
        [pscustomobject]@{ Truth = $real.FullName -replace '_real\.png$', '_mean.png' | Import-Image; Given = $real | Import-Image }
    }
}

# One kind of damage to the Kodak centres.
function Get-DamagedSet([string] $Kind) {
    $index = 0
    foreach ($given in Import-Image -LiteralPath (Get-CorpusPath "damaged/$Kind")) {
        [pscustomobject]@{ Truth = $KodakCentres[$index++]; Given = $given }
    }
}

# Loads the statistics of the papers' experiments.
function Import-Experiments {
    Invoke-Build 'tools/ImageFilters.Fitting'
    $folder = Get-RepositoryPath 'artifacts/bin/ImageFilters.Fitting/release'
    'MathNet.Numerics', 'ImageFilters.Fitting' | ForEach-Object { $null = [Reflection.Assembly]::LoadFrom("$folder/$_.dll") }
}

function Test-Deconvolved([ImageFilters.RasterImage] $Result) { $Result.History.GetSteps()[-1].Parameters.ContainsKey('Deblurred') }

# Saves a picture as a camera would: quality 90, with the colour halved both ways.
function Save-CameraJpeg([ImageFilters.RasterImage] $Image, [string] $Path) {
    $Image | Export-Image "$Path.bmp" -Force
    Invoke-Native ('convert', "$Path.bmp", '-quality', '90', '-sampling-factor', '2x2', $Path)
    Remove-Item -LiteralPath "$Path.bmp"
    Get-Item -LiteralPath $Path
}

# The mean score of a set after a filter, which gets each picture as $_.
function Measure-Set([object[]] $Set, [scriptblock] $Filter = { $_ }, [string] $Score = 'Psnr') {
    ($Set | ForEach-Object { $_.Given | ForEach-Object $Filter | Measure-ImageQuality -Reference $_.Truth } | Measure-Object $Score -Average).Average
}

foreach ($section in Get-ChildItem -LiteralPath "$PSScriptRoot/quality" -Filter '*.ps1' | Where-Object BaseName -like $Only) {
    "## $($section.BaseName)", ''
    & $section.FullName
}
