# Makes the pictures in docs/images with the built module and ImageMagick. Run it when a filter's results change.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1", "$PSScriptRoot/PictureRows.psm1", "$PSScriptRoot/SpoiltSamples.psm1"

# Saves pictures side by side, with their pixels magnified.
function Save-Row([string] $Name, [int] $Zoom, [ImageFilters.RasterImage[]] $Panels) {
    Join-Row $Panels | Set-ImageSize -Scale $Zoom -Resampler NearestNeighbor | Export-Image (Get-RepositoryPath "docs/images/$Name.png") -Force
}

Save-Row 'canny' 1 (Get-CannyRow (Get-Sample 'astronaut.png').Crop(100, 10, 256, 256))

$face = (Get-Sample 'astronaut.png').Crop(150, 60, 150, 130)
$grainy = $face | Add-ImageNoise -Sigma 8 -Seed 1
Save-Row 'grainy' 2 $grainy, ($grainy | Invoke-GMS3Filter), ($grainy | Invoke-GMS3Filter -Normalized)

$soft = $face | Add-ImageNoise -Blur 1 -Sigma 10 -Seed 1
Save-Row 'soft' 2 $soft, ($soft | Invoke-GMS3Filter), ($soft | Invoke-GlasSharpen)
Save-Row 'repair' 2 $soft, ($soft | Repair-Image), ($soft | Repair-Image -Effort Best)

$small = (Get-Sample 'astronaut.png').Crop(110, 310, 114, 114) | Set-ImageSize -Width 38 -Resampler Bicubic
Save-Row 'small' 2 ($small | Resize-BestNeighbor -Factor 3 -Beta 1), ($small | Resize-BestNeighbor -Factor 3), ($small | Resize-BestNeighbor -Factor 3 -Interpolation Learned)

# The README's pairs, which ImageMagick labels.
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/doc-pictures')
$noisy = Get-Sample 'astronaut.png' | Add-ImageNoise -Sigma 18 -Seed 1
$jpeg = , (Get-Sample 'astronaut.png' | Export-Image -AsByteArray -Format Jpeg -Quality 10) | Import-Image
$dark, $page = (ConvertTo-Dark (Get-Sample 'chelsea.png')), (Import-Image -LiteralPath (Get-RepositoryPath 'tests/pictures/pages/crooked.jpg'))
Invoke-Build 'tools/ImageFilters.Fitting'
$null = [Reflection.Assembly]::LoadFrom((Get-RepositoryPath 'artifacts/bin/ImageFilters.Fitting/release/ImageFilters.Fitting.dll'))
$shaken = [ImageFilters.Fitting.BlurCases]::Shake((Get-Sample 'astronaut.png'), 15, 1)
$pairs = [ordered]@{
    @('Noise', 'Repair-Image') = ($noisy, ($noisy | Repair-Image)).Crop(165, 55, 120, 150)
    @('JPEG damage', 'Repair-Image') = ($jpeg, ($jpeg | Repair-Image)).Crop(345, 130, 120, 150)
    @('Camera shake', 'Repair-Image') = ($shaken, ($shaken | Repair-Image)).Crop(110, 30, 240, 300)
    @('Too dark', 'Optimize-ImageTone, Repair-Image') = ($dark, ($dark | Optimize-ImageTone | Repair-Image)).Crop(125, 0, 240, 300)
    @('A crooked scan', 'Optimize-Scan') = $page, ($page | Optimize-Scan)
}
$panels = foreach ($row in 0, 1) {
    foreach ($pair in $pairs.GetEnumerator()) {
        $panel = $pair.Value[$row]
        $resampler = $panel.Width -lt 240 ? 'NearestNeighbor' : 'Lanczos'
        $file = $panel | Set-ImageSize -Width 240 -Height 300 -Resampler $resampler | Export-Image "$work/$(New-Guid).png" -StripMetadata -PassThru
        '-label', $pair.Key[$row], $file.FullName
    }
}
$layout = '-tile', '5x2', '-geometry', '240x300+4+4', '-depth', 8, '-strip'
Invoke-Native (@('montage', '-font', 'DejaVu-Sans', '-pointsize', 13) + $panels + $layout + (Get-RepositoryPath 'docs/images/before-after.png'))
