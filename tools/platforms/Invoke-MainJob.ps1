# The README's first line, on a small tree: a noisy picture, a camera's JPEG and the pages of a scan.
param([Parameter(Mandatory)] [string] $Destination)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../ImageFilters.psd1"
$pictures = "$PSScriptRoot/../../tests/pictures"
$null = New-Item -ItemType Directory -Force "$Destination/photos/sub"
Copy-Item -LiteralPath "$pictures/golden/colour.png", "$pictures/everyday/phone.jpg" "$Destination/photos"
Copy-Item -LiteralPath "$pictures/everyday/pages.tif" "$Destination/photos/sub"

Import-Image -LiteralPath "$Destination/photos" -Recurse | Repair-Image | Export-Image -Destination "$Destination/restored"
