# Get-ImageInfo beside ExifTool on camera-sized JPEGs, as whole processes with their start.
param([int] $Count = 1000)

$folder = "$Count-with-exif"
if (-not (Test-Path $folder)) {
    $camera = Get-RepositoryPath 'tests/pictures/everyday/phone.jpg'
    Remove-Item tagged.jpg -ErrorAction Ignore
    Invoke-Native 'exiftool', '-q', '-TagsFromFile', $camera, '-all:all', '-ISO=3200', '-o', 'tagged.jpg', "$(Get-InputFolder 1)/1.jpg"
    $null = New-Item -ItemType Directory $folder
    1..$Count | ForEach-Object { $null = New-Item -ItemType HardLink "$folder/$_.jpg" -Target "$Work/tagged.jpg" }
}

$tags = '-ImageSize', '-ISO', '-DateTimeOriginal', '-Make', '-Model', '-GPSPosition', '-XResolution', '-ProfileDescription'
$ours, $theirs = Measure-Race (Get-ModuleCommand "Get-ImageInfo $folder | ConvertTo-Csv") (@('exiftool', '-q', '-fast2', '-n', '-csv') + $tags + $folder) 3
'| Work | Ours | Peer | Its time | Ratio | At most |', '|---|---|---|---|---|---|'
'| The facts of {0} JPEGs of 12 MP, as CSV | {1:0.00} s | `exiftool -fast2 -csv` | {2:0.00} s | {3} |' -f $Count, $ours, $theirs, (Format-Ratio ($ours / $theirs) 1)
''
