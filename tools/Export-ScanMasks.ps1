# Saves what each step of Optimize-Scan sees in a page as a numbered PNG, to find the step that goes wrong.
param([Parameter(Mandatory)] [string] $Path, [string] $Destination = "$PSScriptRoot/../artifacts/masks")

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../ImageFilters.psd1"
$folder = New-Item -ItemType Directory -Force $Destination
foreach ($page in Import-Image $Path) {
    $number = 0
    foreach ($mask in [ImageFilters.ScanMasks]::Of($page)) {
        $name = '{0}-page{1}-{2:00}-{3}.png' -f $page.BaseName, $page.Page, ++$number, $mask.Item1
        $mask.Item2 | Export-Image (Join-Path $folder $name) -Force -PassThru
    }
}
