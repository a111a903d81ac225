# What is written is checked with ExifTool and ImageMagick, which share no code with the module.
BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $noTools = -not ($Magick -and (Test-Tool exiftool))
    $formats = 'jpg', 'png', 'tif', 'webp'
}
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    function Get-Tag([string[]] $Path) { exiftool -json -n -a -G1 -b @Path | ConvertFrom-Json -AsHashtable }
    function Set-Tag { Invoke-Native ('exiftool', '-q', '-overwrite_original', '-n' + $args) }
}
AfterAll { Set-Location $Repository }

Describe 'Metadata' -Skip:$noTools {
    BeforeEach { Enter-Folder @{ 'phone.jpg' = 'phone.jpg' } }

    It 'keeps EXIF, GPS, XMP, IPTC and DPI in <_>, through a second pass too' -ForEach $formats {
        Import-Image phone.jpg | Export-Image "once.$_" -PassThru -WarningVariable warnings -WarningAction SilentlyContinue | Export-Image "twice.$_"
        $tags = Get-Tag "twice.$_"
        $tags['IFD0:Make', 'ExifIFD:DateTimeOriginal', 'GPS:GPSLatitude', 'XMP-dc:Title', 'IFD0:XResolution', 'IFD0:Orientation'] |
            Should -Be 'Example', '2020:01:02 03:04:05', 10, 'Café', 300, 1
        if ($_ -eq 'webp') { "$warnings" | Should -BeLike '*phone.jpg*IPTC*' } else { $tags['IPTC:Keywords'] | Should -Be 'sample' }
        Import-Image "twice.$_" | ForEach-Object { $_.Width, $_.Height } | Should -Be 96, 64
    }

    It 'makes sizes, DPI and orientation follow the pixels, and drops the thumbnail' {
        Copy-Item "$Everyday/grey.jpg" thumb.jpg
        Set-Tag '-ThumbnailImage<=thumb.jpg' -ExifImageWidth=64 -ExifImageHeight=96 '-XMP-tiff:Orientation=6' '-XMP-exif:ExifImageWidth=64' phone.jpg
        Resize-BestNeighbor phone.jpg | Export-Image out.jpg
        $tags = Get-Tag out.jpg
        $tags['ExifIFD:ExifImageWidth', 'ExifIFD:ExifImageHeight', 'XMP-exif:ExifImageWidth', 'XMP-tiff:Orientation', 'IFD0:XResolution', 'JFIF:YResolution'] |
            Should -Be 192, 128, 192, 1, 600, 600
        $tags.Keys -match 'Thumbnail|IFD1' | Should -BeNullOrEmpty
        [regex]::Matches([IO.File]::ReadAllText("$PWD/out.jpg", [Text.Encoding]::Latin1), '\xFF\xD8\xFF').Count | Should -Be 1
    }

    It 'turns a <_> upright by its tag' -ForEach 'png', 'tif', 'webp' {
        Import-Image "$Everyday/plain.png" | Export-Image "a.$_"
        Set-Tag '-EXIF:Orientation=8' "a.$_"
        & $Magick "$Everyday/plain.png" -rotate 270 turned.bmp
        Get-PixelHash (Import-Image "a.$_" | Export-Image "b.$_" -PassThru | Import-Image) | Should -Be (Get-PixelHash (Import-Image turned.bmp))
    }

    It 'carries the profile of a <_> into every format, byte for byte' -ForEach $formats {
        $source = "$Everyday/profile.$_"
        $written = 'jpg', 'png', 'tif', 'webp' | ForEach-Object { (Invoke-GMS3Filter $source | Export-Image "out.$_" -PassThru).FullName }
        $profiles = (exiftool -q -json -b -ICC_Profile $source @written | ConvertFrom-Json).ICC_Profile
        $profiles | Should -BeExactly (, $profiles[0] * 5)
        $profiles[0].Length | Should -BeGreaterThan 100
    }

    It 'strips all but the profile and the DPI from <_>' -ForEach $formats {
        Set-Tag -tagsFromFile "$Everyday/profile.jpg" -ICC_Profile '-Comment=private' phone.jpg
        Import-Image phone.jpg | Export-Image "out.$_" -StripMetadata
        $tags = Get-Tag "out.$_"
        $tags.Keys -match 'GPS|XMP|IPTC|ExifIFD|:Make$|Comment' | Should -BeNullOrEmpty
        $tags['ICC-header:ColorSpaceData'] | Should -Be 'RGB '
        [Math]::Round($tags['JFIF:XResolution'] ?? $tags['IFD0:XResolution'] ?? $tags['PNG-pHYs:PixelsPerUnitX'] * 0.0254) | Should -Be 300
    }

    It 'keeps the description of a <Format> in the same format' -ForEach @(
        @{ Format = 'jpg'; Tag = 'File:Comment' }, @{ Format = 'png'; Tag = 'PNG:Title' }, @{ Format = 'tif'; Tag = 'IFD0:ImageDescription' }, @{ Format = 'tif'; Tag = 'IFD0:Artist' }
    ) {
        Copy-Item "$Everyday/profile.$Format" "a.$Format"
        Set-Tag "-$Tag=the cat" "a.$Format"
        Import-Image "a.$Format" | Export-Image "b.$Format"
        (Get-Tag "b.$Format")[$Tag] | Should -Be 'the cat'
    }

    It 'drops a second picture that a resize has made false, with a warning, and all that points at it' {
        Copy-Item "$Everyday/two-pictures.jpg" two.jpg
        Set-Tag '-XMP-GCamera:MicroVideo=1' '-XMP-GCamera:MicroVideoOffset=1780' '-XMP-dc:Title=kept' two.jpg
        Set-ImageSize two.jpg -Scale 0.5 | Export-Image out.jpg -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*two.jpg*second picture*'
        $tags = Get-Tag out.jpg
        $tags.Keys -match 'MPF|MPImage|MicroVideo' | Should -BeNullOrEmpty
        $tags['XMP-dc:Title'] | Should -Be 'kept'
    }

    It 'writes a JPEG of quality <Quality> and sampling <Sampling> as <Expected>' -ForEach @(
        @{ Quality = 60; Sampling = '2x2'; Expected = '92 2x2,1x1,1x1' }
        @{ Quality = 97; Sampling = '1x1'; Expected = '97 1x1,1x1,1x1' }
        @{ Quality = 100; Sampling = '2x1'; Expected = '100 1x1,1x1,1x1' }
    ) {
        & $Magick "$Everyday/plain.png" -quality $Quality -sampling-factor $Sampling in.jpg
        Invoke-GMS3Filter in.jpg | Export-Image out.jpg
        & $Magick out.jpg -format '%Q %[jpeg:sampling-factor]' info: | Should -Be $Expected
    }
}
