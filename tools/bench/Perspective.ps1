# What the Perspective step costs a page that does not need it: flat A4 pages at 300 DPI, evenly lit and under a shadow.
param([int] $Pages = 12)

$print = '(', (Get-RepositoryPath 'tests/pictures/scans/font1-1-150dpi.jpg'), '-crop', '580x280+10+20', '-level', '25%,80%'
$print += '-resize', '200%', '-write', 'mpr:print', '+delete', ')', '-size', '2080x3000', 'tile:mpr:print'
$print += '-bordercolor', 'white', '-border', '200x254', '+level', '8%,90%', '-colorspace', 'Gray'
$shadow = '(', '+clone', '-sparse-color', 'barycentric', '0,0 white %w,%h gray60', ')', '-compose', 'multiply', '-composite'

'| Work | It took | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
foreach ($light in 'even', 'uneven') {
    $folder = "flat-$light-$Pages"
    if (-not (Test-Path $folder)) {
        $null = New-Item -ItemType Directory $folder
        Invoke-Native (@('convert') + $print + ($light -eq 'uneven' ? $shadow : @()) + '-quality', '85', "$folder/1.jpg")
        2..$Pages | ForEach-Object { Copy-Item "$folder/1.jpg" "$folder/$_.jpg" }
    }

    $without = Get-JobCommand $folder 'Optimize-Scan -Step Upright, Straighten, Crop, Whiten'
    $all, $rest = Measure-Race (Get-JobCommand $folder 'Optimize-Scan') $without -Runs 3
    Format-RaceRow "$Pages flat A4 pages in $light light through Optimize-Scan" $all 'the same without Perspective' $rest 1.1
}
''
