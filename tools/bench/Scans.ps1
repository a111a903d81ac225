# Grey A4 pages at 300 DPI through Optimize-Scan, as files and as one PDF, and the peak memory of a long TIFF.
param([int] $Pages = 30, [int] $LongPages = 300)

if (('unpaper', 'ocrmypdf', 'img2pdf').Where({ -not (Get-Command $_ -ErrorAction Ignore) })) {
    throw 'This section needs more peers. On Debian: apt-get install unpaper ocrmypdf img2pdf'
}

# Print on tinted, noisy paper, each page crooked by its own angle on a dark bed.
$folder, $pdf, $long = "scans-$Pages", "scans-$Pages.pdf", "scans-$LongPages.tif"
if (-not (Test-Path $pdf)) {
    $null = New-Item -ItemType Directory -Force $folder
    $print = '(', (Get-RepositoryPath 'tests/pictures/scans/font1-1-150dpi.jpg'), '-crop', '580x280+10+20', '-level', '25%,80%', '-resize', '200%'
    $print += '-write', 'mpr:print', '+delete', ')', '-size', '2080x3000', 'tile:mpr:print'
    Invoke-Native (@('convert') + $print + '-bordercolor', 'white', '-border', '200x254', '+level', '8%,90%', '-colorspace', 'Gray', 'page.pgm')
    foreach ($page in 1..$Pages) {
        $scan = '-virtual-pixel', 'black', '-interpolate', 'bilinear', '-filter', 'point', '-distort', 'SRT', (($page % 9 - 4.5) * 0.6)
        $scan += '-seed', $page, '-attenuate', '0.15', '+noise', 'Gaussian', '-density', '300', '-units', 'PixelsPerInch', '-quality', '85'
        Invoke-Native (@('convert', 'page.pgm') + $scan + "$folder/$page.jpg")
    }
    Invoke-Native (@('img2pdf', '--output', $pdf) + (1..$Pages | ForEach-Object { "$folder/$_.jpg" }))
}
if (-not (Test-Path $long)) {
    Invoke-Native 'convert', "$folder/1.jpg", '-compress', 'JPEG', 'page.tif'
    Invoke-Native (@('tiffcp', '-c', 'jpeg', '-r', '64') + , 'page.tif' * $LongPages + $long)
}

function Format-Row([string] $Work, [string] $Source, [string] $Peer, [string[]] $PeerCommand) {
    $ours, $theirs = Measure-Race (Get-ModuleCommand "Import-Image $Source | Optimize-Scan | Export-Image -Destination out") $PeerCommand
    '| {0} | {1:0.0} s | {2} | {3:0.0} s | {4} |' -f $Work, $ours, $Peer, $theirs, (Format-Ratio ($ours / $theirs) 0.2)
}

'| Work | It took | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
$unpaper = "ls $folder | xargs -P $([Environment]::ProcessorCount) -I{} unpaper $folder/{} out/{}.pgm >/dev/null 2>&1"
Format-Row "$Pages grey A4 pages at 300 DPI through Optimize-Scan" $folder '`unpaper`, a process a core' ('sh', '-c', $unpaper)
$ocrmypdf = 'ocrmypdf', '--deskew', '--tesseract-timeout', '0'
Format-Row 'The same as one PDF' $pdf "``$ocrmypdf``" ($ocrmypdf + '--quiet', $pdf, "out/$pdf")

$run = Measure-Program (Get-ModuleCommand "Optimize-Scan $long -Color Auto | Export-Image -Destination out; (Get-Process -Id `$PID).PeakWorkingSet64")
$megabytes = [double]$run.Output / 1e6
$label = 'A TIFF of {0} such pages with -Color Auto, in {1:0} s' -f $LongPages, $run.Seconds
'| {0} | {1:0} MB | the budget | 600 MB | {2} |' -f $label, $megabytes, (Format-Ratio ($megabytes / 600) 1)
''
