# Makes the pictures in docs/images with the built module. Run it when a filter's results change.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1", "$PSScriptRoot/PictureRows.psm1"

function Get-Sample([string] $Name) { Import-Image -LiteralPath (Get-RepositoryPath "tests/pictures/samples/$Name") }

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

# The photograph's own grain, and a JPEG of quality 30, each before and after.
$photo = Get-Sample 'astronaut.png'
$jpeg = , ($photo | Export-Image -AsByteArray -Format Jpeg -Quality 30) | Import-Image
Save-Row 'before-after' 2 @(($photo, ($photo | Repair-Image)).Crop(250, 10, 110, 130); ($jpeg, ($jpeg | Repair-Image)).Crop(170, 60, 110, 130))
