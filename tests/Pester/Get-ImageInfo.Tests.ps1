BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Get-ImageInfo' {
    BeforeEach { Enter-Folder @{ 'in/phone.jpg' = 'phone.jpg'; 'in/sub/pages.tif' = 'pages.tif'; 'in/sub/plain.png' = 'plain.png' } }

    It 'stands for its file, with all its pages and its folder' {
        $infos = Get-ImageInfo in -Recurse
        $infos.Name | Should -Be 'phone.jpg', 'pages.tif', 'plain.png'
        $infos | Where-Object Format -ne PNG | Invoke-GMS3Filter | Export-Image -Destination out
        Get-Tree out | Should -Be 'phone.jpg', 'sub/pages.tif'
        (Import-Image out/sub/pages.tif).Page | Should -Be 1, 2, 3
        ($infos | Import-Image -SkipExistingIn out).Name | Should -Be 'plain.png'
        ($infos[1] | Import-Image -Frame 2).Page | Should -Be 2
    }

    It 'gives the facts that an image has as Info, after any filter' {
        (Resize-BestNeighbor in/phone.jpg).Info | ConvertTo-Json | Should -BeExactly (Get-ImageInfo in/phone.jpg | ConvertTo-Json)
        Import-Image in -Recurse | Export-Image -Path { "./out/$($_.Info.DateTaken.Year ?? 'undated')/$($_.Name)" }
        Get-Tree out | Should -Be "$((Get-ImageInfo in/phone.jpg).DateTaken.Year)/phone.jpg", 'undated/pages.tif', 'undated/plain.png'
        ((Import-Image in/sub/pages.tif).Info | Import-Image).Page | Should -Be 1, 2, 3
    }

    It 'reads only headers, so no size limit applies until the picture is read' {
        $info = Get-ImageInfo "$Everyday/too-large.png"
        [double]$info.Width * $info.Height | Should -BeGreaterThan 250e6
        { $info | Repair-Image -ErrorAction Stop } | Should -Throw -ErrorId 'ImageTooLarge,*'
        (Get-ImageInfo "$Everyday/cut-short.jpg").Format | Should -Be 'JPEG'
    }

    It 'names a file that is no picture, and goes on' {
        (Get-ImageInfo "$Everyday/error-page.jpg", absent.png, in/phone.jpg -ErrorVariable faults -ErrorAction SilentlyContinue).Name | Should -Be 'phone.jpg'
        Get-ErrorId $faults | Should -Be 'NotAnImage', 'PathNotFound'
        $faults[0].TargetObject | Should -BeLike '*error-page.jpg'
    }

    It 'has null for what is missing, and exports cleanly' {
        $info = Get-ImageInfo in/sub/plain.png
        foreach ($fact in 'JpegQuality', 'DateTaken', 'Camera', 'Iso', 'Latitude', 'Longitude', 'TimeZoneOffset', 'Lens') { $info.$fact | Should -Be $null }
        ($info | ConvertTo-Csv -UseQuotes Never)[0] |
            Should -BeExactly 'Name,Path,Format,Width,Height,PageCount,BitDepth,HasAlpha,Dpi,ColorProfile,JpegQuality,DateTaken,Camera,Iso,Latitude,Longitude,TimeZoneOffset,Lens,PSPath'
        (Get-ImageInfo in | ConvertTo-Csv | ConvertFrom-Csv | Import-Image).Name | Should -Be 'phone.jpg'
    }

    It 'agrees with ExifTool in the culture <Culture> and the zone <Zone>' -Skip:($IsWindows -or -not (Test-Tool exiftool)) -ForEach @(
        @{ Culture = 'de-DE'; Zone = 'Pacific/Auckland' }
        @{ Culture = 'th-TH'; Zone = 'America/Los_Angeles' }
    ) {
        $tags = '-ISO=3200', '-DateTimeOriginal=2021:12:31 23:30:05', '-OffsetTimeOriginal=+09:00'
        $place = '-GPSLatitude=33.8568', '-GPSLatitudeRef=S', '-GPSLongitude=70.6483', '-GPSLongitudeRef=W'
        exiftool -q -overwrite_original @tags @place in/phone.jpg
        $theirs = exiftool -j -n -ISO -DateTimeOriginal -Composite:GPSLatitude -Composite:GPSLongitude in/phone.jpg | ConvertFrom-Json
        $ours = Invoke-InNewProcess -Arguments $Manifest, $Culture, $Zone {
            param([string] $Manifest, [string] $Culture, [string] $Zone)
            $env:TZ, [cultureinfo]::CurrentCulture = $Zone, $Culture
            [TimeZoneInfo]::ClearCachedData()
            Import-Module $Manifest
            $info = Get-ImageInfo in/phone.jpg
            "$($info.Iso)", $info.DateTaken.ToString('yyyy:MM:dd HH:mm:ss', [cultureinfo]::InvariantCulture), "$($info.Latitude)", "$($info.Longitude)"
        }
        $ours[0, 1] | Should -Be "$($theirs.ISO)", $theirs.DateTimeOriginal
        [Math]::Abs([double]$ours[2] - $theirs.GPSLatitude) + [Math]::Abs([double]$ours[3] - $theirs.GPSLongitude) | Should -BeLessThan 1e-6
    }
}
