# Makes the pictures in docs/images with the built module. Run it when a filter's results change.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1"

function Get-Sample([string] $Name) { Import-Image -LiteralPath (Get-RepositoryPath "tests/pictures/samples/$Name") }

# Puts RGB pictures of one size in a row, with white gaps, and magnifies their pixels.
function Save-Row([string] $Name, [int] $Zoom, [ImageFilters.RasterImage[]] $Panels) {
    $width, $height, $gap = $Panels[0].Width, $Panels[0].Height, 3
    $rowWidth = $Panels.Count * ($width + $gap) - $gap
    $row = [byte[]]::new(3 * $rowWidth * $height)
    [Array]::Fill($row, [byte]255)
    for ($panel = 0; $panel -lt $Panels.Count; $panel++) {
        $samples = [byte[]]$Panels[$panel].GetSamples()
        for ($y = 0; $y -lt $height; $y++) { [Array]::Copy($samples, 3 * $width * $y, $row, 3 * ($rowWidth * $y + $panel * ($width + $gap)), 3 * $width) }
    }
    [ImageFilters.RasterImage]::FromSamples($rowWidth, $height, 3, $row) | Set-ImageSize -Scale $Zoom -Resampler NearestNeighbor |
        Export-Image (Get-RepositoryPath "docs/images/$Name.png") -Force
}

$face = (Get-Sample 'astronaut.png').Crop(150, 60, 150, 130)
$grainy = $face | Add-ImageNoise -Sigma 8 -Seed 1
Save-Row 'grainy' 2 $grainy, ($grainy | Invoke-GMS3Filter), ($grainy | Invoke-GMS3Filter -Normalized)

$soft = $face | Add-ImageNoise -Blur 1 -Sigma 10 -Seed 1
Save-Row 'soft' 2 $soft, ($soft | Invoke-GMS3Filter), ($soft | Invoke-GlasSharpen)
Save-Row 'repair' 2 $soft, ($soft | Repair-Image), ($soft | Repair-Image -Effort Best)

$small = (Get-Sample 'astronaut.png').Crop(110, 310, 114, 114) | Set-ImageSize -Width 38 -Resampler Bicubic
Save-Row 'small' 2 ($small | Resize-BestNeighbor -Factor 3 -Beta 1), ($small | Resize-BestNeighbor -Factor 3), ($small | Resize-BestNeighbor -Factor 3 -Interpolation Learned)

$before = (Get-Sample 'astronaut.png').Crop(40, 10, 400, 260) | Add-ImageNoise -Blur 1 -Sigma 10 -Seed 1
Save-Row 'before-after' 1 $before, ($before | Repair-Image)
