# A report of 500 noisy photographs: its size, the memory that it takes to make, and the time that Chromium takes to show it.
Import-Module (Get-RepositoryPath 'ImageFilters.psd1')
if (-not (Test-Path noisy)) { Add-ImageNoise (Get-CorpusPath kodak) -Sigma 8 -Seed 1 | Export-Image -Destination noisy -Format Jpeg -StripMetadata }

$browser = @('chromium', '--screenshot=out/page.png') + (Get-ChromiumArguments out)
1, 500 | ForEach-Object {
    $make = "`$files = Get-ChildItem noisy; 1..$_ | ForEach-Object { `$files[`$_ % 24] } | Repair-Image | Export-ImageReport report.html -Force"
    $run = Measure-Program (Get-ModuleCommand "$make; (Get-Process -Id `$PID).PeakWorkingSet64")
    $shown = 1..3 | ForEach-Object { (Measure-Program ($browser + "file://$Work/report.html") 2>$null).Seconds } | Sort-Object
    [pscustomobject]@{
        Pictures                           = $_
        Page                               = '{0:0.0} MB' -f ((Get-Item report.html).Length / 1e6)
        'Peak memory'                      = '{0:0} MB' -f ([double]$run.Output / 1e6)
        'Chromium starts and has shown it' = '{0:0.0} s' -f $shown[1]
    }
} | Format-MarkdownTable
