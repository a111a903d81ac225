# The sample photographs are clean. These give them the faults that the demo and the docs show.

function Get-Sample([string] $Name) { Import-Image -LiteralPath (Get-RepositoryPath "tests/pictures/samples/$Name") }

# An 8-bit RGB picture with each colour's levels squeezed between a new black and a new white.
function ConvertTo-Squeezed([ImageFilters.RasterImage] $Image, [int[]] $Black, [int[]] $White) {
    $samples = [byte[]]$Image.GetSamples()
    for ($at = 0; $at -lt $samples.Length; $at++) {
        $samples[$at] = $Black[$at % 3] + $samples[$at] * ($White[$at % 3] - $Black[$at % 3]) / 255
    }
    [ImageFilters.RasterImage]::FromSamples($Image.Width, $Image.Height, 3, $samples)
}

function ConvertTo-Dark([ImageFilters.RasterImage] $Image) { ConvertTo-Squeezed $Image 0, 0, 0 42, 42, 42 | Add-ImageNoise -Sigma 1.2 -Seed 1 }

function ConvertTo-Faded([ImageFilters.RasterImage] $Image) { ConvertTo-Squeezed $Image 85, 45, 50 240, 205, 185 }
