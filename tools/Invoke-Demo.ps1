# Repairs the user's photographs, or shows each command on samples, and makes one report of it all.
param([string] $Path, [string] $Destination)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1", "$PSScriptRoot/SpoiltSamples.psm1"

# The demo's own folder is made afresh. A folder that the user names is never emptied or overwritten.
$demo = Get-RepositoryPath 'artifacts/demo'
if (-not $Destination -and (Test-Path -LiteralPath $demo)) { Remove-Item -LiteralPath $demo -Recurse }
if (-not $Destination) { $Destination = Join-Path $demo 'restored' }

function New-Samples([string] $Folder) {
    $astronaut, $cat, $coffee = 'astronaut.png', 'chelsea.png', 'coffee.png' | ForEach-Object { Get-Sample $_ }
    $asJpeg = @{ StripMetadata = $true; Force = $true }
    $astronaut | Add-ImageNoise -Sigma 12 -Seed 1 | Export-Image "$Folder/photos/noisy.jpg" @asJpeg -Quality 80
    $coffee | Export-Image "$Folder/photos/compressed.jpg" @asJpeg -Quality 20
    $cat | Add-ImageNoise -Blur 1.2 -Sigma 3 -Seed 1 | Export-Image "$Folder/photos/soft.jpg" @asJpeg -Quality 85
    $coffee | Export-Image "$Folder/photos/good.jpg" @asJpeg
    ConvertTo-Dark $cat | Export-Image "$Folder/album/dark.jpg" @asJpeg
    ConvertTo-Faded $astronaut | Export-Image "$Folder/album/faded.jpg" @asJpeg
    $coffee | Edit-Image -Rotate -90 | Export-Image "$Folder/sideways.jpg" @asJpeg
}

if ($Path) {
    $jobs = , { Import-Image -LiteralPath $Path -Recurse | Repair-Image }
}
else {
    $Path, $page = (Join-Path $demo 'spoilt'), (Get-RepositoryPath 'tests/pictures/pages/crooked.jpg')
    New-Samples $Path
    Measure-ImageDamage -LiteralPath "$Path/photos" | Format-Table Name, NeedsRepair, Findings | Out-String -Width 160
    $jobs = @(
        { Repair-Image -LiteralPath "$Path/photos" }
        { Optimize-ImageTone -LiteralPath "$Path/album" | Repair-Image }
        { Edit-Image -LiteralPath "$Path/sideways.jpg" -Rotate 90 }
        { Optimize-Scan -LiteralPath $page }
    )
    Optimize-Scan -LiteralPath $page | Export-Image (Join-Path $demo 'page.pdf') -Force
    "The page is also in $(Join-Path $demo 'page.pdf')"
}

$ErrorActionPreference = 'Continue'
$report = Join-Path $demo 'report.html'
$written = @($jobs | ForEach-Object { & $_ } | Export-ImageReport $report -Force -PassThru | Export-Image -Destination $Destination -PassThru)
"Wrote $($written.Count) pictures to $Destination"
"Open $report to compare before and after."
exit ($written ? 0 : 1)
