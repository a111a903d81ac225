# Optimize-ImageTone beside ImageMagick's automatic levels: on dark pictures, on faded ones, and on those that need nothing.
$magick = Get-Command magick, convert -CommandType Application -ErrorAction Ignore | Select-Object -First 1
if (-not $magick) { throw 'This section needs ImageMagick.' }
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality')

function Invoke-Magick([ImageFilters.RasterImage] $Image, [string] $Options) {
    Invoke-Native (@($magick.Source, $Image.SourcePath) + -split $Options + "$work/magick.bmp")
    Import-Image -LiteralPath "$work/magick.bmp"
}

function Measure-Each([object[]] $Set, [scriptblock] $Filter) {
    $Set | ForEach-Object { $_.Given | ForEach-Object $Filter | Measure-ImageQuality -Reference $_.Truth }
}

function Get-Mean([double[]] $Values) { ($Values | Measure-Object -Average).Average }

$methods = [ordered]@{
    'As given'                              = { $_ }
    '`-auto-level -auto-gamma`'             = { Invoke-Magick $_ '-auto-level -auto-gamma' }
    '`-auto-gamma`'                         = { Invoke-Magick $_ '-auto-gamma' }
    '`-channel RGB -contrast-stretch 0.2%`' = { Invoke-Magick $_ '-channel RGB -contrast-stretch 0.2%' }
    '`Optimize-ImageTone`'                  = { $_ | Optimize-ImageTone }
}
$dark = Get-ChildItem -LiteralPath (Get-CorpusPath 'dark') -Filter '*_real.webp' | ForEach-Object {
    [pscustomobject]@{ Truth = $_.FullName -replace '_real\.webp$', '_truth.webp' | Import-Image; Given = $_ | Import-Image }
}
$faded = Import-Image -LiteralPath (Get-CorpusPath 'faded') | ForEach-Object {
    [pscustomobject]@{ Truth = $Kodak | Where-Object BaseName -eq $_.BaseName; Given = $_ }
}
$clean = $Kodak + @(Import-Image -LiteralPath (Get-CorpusPath 'clean')) | ForEach-Object { [pscustomobject]@{ Truth = $_; Given = $_ } }
$fadedAsGiven = (Measure-Each $faded { $_ }).Psnr

$methods.Keys | ForEach-Object {
    $method = $methods[$_]
    $alone = Measure-Each $dark $method
    $repaired = Measure-Each $dark { $_ | ForEach-Object $method | Repair-Image }
    $unfaded = (Measure-Each $faded $method).Psnr
    $leastGain = (0..($faded.Count - 1) | ForEach-Object { $unfaded[$_] - $fadedAsGiven[$_] } | Measure-Object -Minimum).Minimum
    $kept = (Measure-Each $clean $method).Psnr
    [pscustomobject]@{
        Method                 = $_
        'Dark: PSNR / SSIM'    = '{0:0.0} / {1:0.00}' -f (Get-Mean $alone.Psnr), (Get-Mean $alone.Ssim)
        'Then `Repair-Image`'  = '{0:0.00} / {1:0.000}' -f (Get-Mean $repaired.Psnr), (Get-Mean $repaired.Ssim)
        'Faded (least gain)'   = '{0:0.00} ({1:+0.0;-0.0;0})' -f (Get-Mean $unfaded), $leastGain
        'Clean: unchanged'     = '{0:0.0%}' -f (@($kept -eq [double]::PositiveInfinity).Count / $kept.Count)
        'Clean: 30 dB or more' = '{0:0.0%}' -f (@($kept -ge 30).Count / $kept.Count)
    }
} | Format-MarkdownTable

$once = @($dark.Given + $faded.Given + $clean.Given | Optimize-ImageTone | Where-Object Changed)
$again = @($once | ForEach-Object { ($_ | Optimize-ImageTone | Measure-ImageQuality -Reference $_).Psnr }) -lt [double]::PositiveInfinity
"A second run changes $($again.Count) of the $($once.Count) pictures that the first changed.", ''
