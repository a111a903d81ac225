# A long fax through Repair-Image: the peak memory of the whole process, and the size of the result.
param([int] $Pages = 300)

$fax = "fax-$Pages.tif"
if (-not (Test-Path $fax)) {
    # A page of print, tiled over A4 at 300 DPI.
    $tile = 'tile:' + (Get-RepositoryPath 'tests/pictures/reported/g4-page.tif')
    Invoke-Native 'convert', '-size', '2480x3508', $tile, '-monochrome', '-density', '300', '-units', 'PixelsPerInch', '-compress', 'Group4', 'a4.tif'
    Invoke-Native (@('tiffcp', '-c', 'g4', '-r', '3508') + , 'a4.tif' * $Pages + $fax)
}

$run = Measure-Program (Get-ModuleCommand "Repair-Image $fax | Export-Image -Destination out; (Get-Process -Id `$PID).PeakWorkingSet64")
$megabytes, $before, $after = ([double]$run.Output / 1e6), (Get-Item $fax).Length, (Get-Item "out/$fax").Length
'| Work | It took | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
'| An A4 fax of {0} pages through Repair-Image, in {1:0} s | {2:0} MB | the budget | 600 MB | {3} |' -f $Pages, $run.Seconds, $megabytes, (Format-Ratio ($megabytes / 600) 1)
'| Its result | {0:0.0} MB | the source | {1:0.0} MB | {2} |' -f ($after / 1e6), ($before / 1e6), (Format-Ratio ($after / $before) 1.1)
''
