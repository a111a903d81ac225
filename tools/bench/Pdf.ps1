# A long scanned PDF through Optimize-Scan: the peak memory of the whole process, its time against a tenth of it, and the size of a page of print.
param([int] $Pages = 300)

if (-not (Get-Command img2pdf -ErrorAction Ignore)) { throw 'This section needs img2pdf. On Debian: apt-get install img2pdf' }

# A page of print on grey paper with grain, a little crooked, on A4 at 300 DPI.
if (-not (Test-Path a4-scan.jpg)) {
    $print = Get-RepositoryPath 'tests/pictures/reported/g4-page.tif'
    $scanner = '-background', 'white', '-rotate', 1.5, '+repage', '-gravity', 'center', '-extent', '2480x3508', '+level', '15%,90%'
    $grain = '-seed', 1, '-attenuate', 0.2, '+noise', 'Gaussian', '-colorspace', 'Gray', '-depth', 8
    Invoke-Native ('convert', $print, '-resize', '2480x3508' + $scanner + $grain + '-units', 'PixelsPerInch', '-density', 300, '-quality', 80, 'a4-scan.jpg')
}

function Measure-Pdf([int] $Count, [string] $Color = 'Keep') {
    $pdf = "scan-$Count.pdf"
    if (-not (Test-Path $pdf)) { Invoke-Native (@('img2pdf', '--output', $pdf) + , 'a4-scan.jpg' * $Count) }
    $script = "Import-Image $pdf | Optimize-Scan -Color $Color | Export-Image -Destination out; (Get-Process -Id `$PID).PeakWorkingSet64"
    $run = Measure-Program (Get-ModuleCommand $script)
    [pscustomobject]@{ Seconds = $run.Seconds; Peak = [double]$run.Output / 1e6; Source = (Get-Item $pdf).Length; Result = (Get-Item "out/$pdf").Length }
}

$tenth = [Math]::Max(1, [int]($Pages / 10))
$long, $short, $page = (Measure-Pdf $Pages), (Measure-Pdf $tenth), (Measure-Pdf 1 Auto)
'| Work | It took | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
'| A PDF of {0} grey A4 pages, {1:0} MB, through Optimize-Scan | {2:0} MB | the budget | 600 MB | {3} |' -f
    $Pages, ($long.Source / 1e6), $long.Peak, (Format-Ratio ($long.Peak / 600) 1)
'| The same | {0:0.0} s | {1} pages | {2:0.0} s | {3} |' -f $long.Seconds, $tenth, $short.Seconds, (Format-Ratio ($long.Seconds / $short.Seconds) 11)
'| One of those pages with -Color Auto | {0:0} KB | the budget | 100 KB | {1} |' -f ($page.Result / 1e3), (Format-Ratio ($page.Result / 1e5) 1)
''
