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

$fadedRows = 'none', 'white', 'black', 'white on a grey bed, askew' | ForEach-Object {
    $border = $_
    $scores = foreach ($pair in $faded) {
        $framed = switch ($border) {
            'none' { $pair.Given }
            'white' { Invoke-Magick $pair.Given '-bordercolor #fafafa -border 30' }
            'black' { Invoke-Magick $pair.Given '-bordercolor #080808 -border 30' }
            default { Invoke-Magick $pair.Given '-bordercolor #f5f0e6 -border 30 -bordercolor #404040 -border 120 -distort SRT 2' }
        }
        $result = $framed | Optimize-ImageTone
        if ($border -like '*askew') {
            # The truth is turned alike, and the print's edge is left out.
            $truth = Invoke-Magick $pair.Truth '-border 150 -distort SRT 2 -shave 170'
            ($result.Crop(170, 170, $truth.Width, $truth.Height) | Measure-ImageQuality -Reference $truth).Psnr
        }
        else {
            $margin = ($framed.Width - $pair.Truth.Width) / 2
            ($result.Crop($margin, $margin, $pair.Truth.Width, $pair.Truth.Height) | Measure-ImageQuality -Reference $pair.Truth).Psnr
        }
    }
    [pscustomobject]@{ 'Border of the faded' = $border; PSNR = '{0:0.00}' -f (Get-Mean $scores) }
}
$fadedRows | Format-MarkdownTable

# Whether a tenth of a picture or more had the colour of skin, and most of that has turned grey or green.
function Test-SkinSpoilt([ImageFilters.RasterImage] $Before, [ImageFilters.RasterImage] $After) {
    $was, $now = $Before, $After | Set-ImageSize -Width 16 -Height 16 -Mode Fill
    $skin = $spoilt = 0
    foreach ($at in 0..255) {
        $red, $green, $blue = $was.GetPixel($at % 16, $at -shr 4)
        if ($red -gt 80 -and $red -gt 1.08 * $green -and $green -gt 1.03 * $blue -and $blue -gt 0.35 * $red) {
            $red, $green, $null = $now.GetPixel($at % 16, $at -shr 4)
            $skin++
            $spoilt += $red -lt 1.03 * $green
        }
    }
    $skin -ge 26 -and $spoilt -gt $skin / 2
}

$random = [Random]::new(1)
$spoiltSkin = $changedCrops = 0
foreach ($seed in 1..500) {
    $whole = $clean[$random.Next($clean.Count)].Given
    $width, $height = $random.Next(128, 401), $random.Next(128, 401)
    $crop = $whole.Crop($random.Next($whole.Width - $width + 1), $random.Next($whole.Height - $height + 1), $width, $height)
    if ($seed % 2) { $crop = $crop | Add-ImageNoise -Sigma $random.Next(5, 26) -Seed $seed }
    $result = $crop | Optimize-ImageTone
    if ($result.History.GetSteps()[-1].Parameters['Found'] -ne 'Nothing') {
        $changedCrops++
        $spoiltSkin += Test-SkinSpoilt $crop $result
    }
}
'Of 500 crops of good pictures, half of them with noise, {0:0.0%} are unchanged.' -f (1 - $changedCrops / 500)
"In $spoiltSkin of them, what had the colour of skin has turned grey or green.", ''

$album = $dark.Given + $faded.Given + @('old-prints', 'cameras' | ForEach-Object { Import-Image -LiteralPath (Get-CorpusPath $_) })
$again = foreach ($picture in $album) {
    $saved = $picture | Optimize-ImageTone | Repair-Image | Export-Image "$work/once.png" -Force -PassThru | Import-Image
    $saved | Optimize-ImageTone | Repair-Image | Where-Object Changed | ForEach-Object { $picture.Name }
}
"``Optimize-ImageTone | Repair-Image``, run on its own $($album.Count) results, changes $(@($again).Count). $again", ''
