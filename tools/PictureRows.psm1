# Pictures side by side, for the docs and the quality tables.

# Puts 8-bit pictures of one size, grey or RGB, in a row with white gaps.
function Join-Row([ImageFilters.RasterImage[]] $Panels) {
    $width, $height, $channels, $gap = $Panels[0].Width, $Panels[0].Height, $Panels[0].Channels, 3
    $rowWidth = $Panels.Count * ($width + $gap) - $gap
    $row = [byte[]]::new($channels * $rowWidth * $height)
    [Array]::Fill($row, [byte]255)
    for ($panel = 0; $panel -lt $Panels.Count; $panel++) {
        $samples = [byte[]]$Panels[$panel].GetSamples()
        for ($y = 0; $y -lt $height; $y++) {
            [Array]::Copy($samples, $channels * $width * $y, $row, $channels * ($rowWidth * $y + $panel * ($width + $gap)), $channels * $width)
        }
    }
    [ImageFilters.RasterImage]::FromSamples($rowWidth, $height, $channels, $row)
}

# The GMS3 paper's figure: Canny's edges at a noise of 5, as given and after GMS3 and NGMS3 with the values that it names.
function Get-CannyRow([ImageFilters.RasterImage] $Clean) {
    $given = $Clean | Add-ImageNoise -Sigma 5 -Seed 1
    $plain = $given | Invoke-GMS3Filter -Preset Brisque -Alpha 5 -Lambda 0.8
    $normalized = $given | Invoke-GMS3Filter -Preset Brisque -Alpha 5 -Lambda 30 -Normalized
    Join-Row ($given, $plain, $normalized | ConvertTo-EdgeMap -Method Canny)
}
