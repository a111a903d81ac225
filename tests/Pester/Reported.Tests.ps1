# The kinds of file that other tools' users have reported, through the commands, checked with ExifTool and ImageMagick.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Reported = Join-Path $Repository 'tests/pictures/reported'
}

Describe 'Reported files' -Skip:(-not ($Magick -and (Test-Tool exiftool))) {
    BeforeAll {
        Enter-Folder
        $quiet = @{ WarningAction = 'SilentlyContinue'; ErrorAction = 'Stop' }
        function Import-Reported([string[]] $Name) { Import-Image $Name.ForEach({ "$Reported/$_" }) @quiet }
        Import-Image $Reported @quiet -WarningVariable readWarnings | Export-Image -Destination same @quiet -WarningVariable writeWarnings
        Import-Reported '*.jpg', '*.tif' | Export-Image -Destination png -Format Png @quiet -WarningVariable pngWarnings
        Import-Reported chrm-wide.png, big-xmp.png, cicp-pq-8bit.png, clipping-path.tif |
            Export-Image -Destination jpeg -Format Jpeg @quiet -WarningVariable jpegWarnings
        Import-Reported maker-note.jpg | Export-Image -Destination tiff -Format Tiff @quiet
        Import-Reported dcf-adobergb.jpg | Export-Image -Destination stripped -StripMetadata @quiet
        Import-Reported focal-plane.jpg, flir.jpg | Set-ImageSize -Scale 0.5 | Export-Image -Destination halved @quiet -WarningVariable halvedWarnings
        Import-Reported flir.jpg | Invoke-GMS3Filter | Export-Image -Destination filtered @quiet
        $tags = @{}
        exiftool -q -json -n -m -r . | ConvertFrom-Json -AsHashtable | ForEach-Object { $tags[$_.SourceFile.Substring(2)] = $_ }

        # The PSNR of one of our files against ImageMagick's reading of another.
        function Measure-Agreement([string] $Ours, [string] $Other) {
            & $Magick -quiet $Other -alpha off -set colorspace sRGB -depth 16 PNG48:other.png
            & $Magick -quiet $Ours -alpha off -set colorspace sRGB -depth 16 PNG48:ours.png
            (Measure-ImageQuality ours.png -Reference other.png -ErrorAction Stop).Psnr
        }
    }

    It 'reads <Name> as libjpeg does' -ForEach @{ Name = 'stray-before-rst' }, @{ Name = 'mjpeg-no-dht' } {
        Measure-Agreement "png/$Name.png" "$Reported/$Name.jpg" | Should -BeGreaterThan 48
        Measure-Agreement "same/$Name.jpg" "$Reported/$Name.jpg" | Should -Be ([double]::PositiveInfinity)
    }

    It 'takes components that share a number in order' {
        & $Magick "$Reported/duplicate-ids.jpg" -colorspace sRGB rgb.png
        Measure-Agreement png/duplicate-ids.png rgb.png | Should -BeGreaterThan 48
    }

    It 'reads a JPEG whose height follows its data, and old-style JPEG in a TIFF' {
        $bytes = [IO.File]::ReadAllBytes("$Reported/ojpeg.tif")
        [IO.File]::WriteAllBytes("$PWD/inner.jpg", $bytes[8..8410])
        Measure-Agreement png/ojpeg.png inner.jpg | Should -BeGreaterThan 48
        $tags['same/dnl-height0.jpg'].ImageSize | Should -Be '192 128'
        Measure-Agreement png/dnl-height0.png same/dnl-height0.jpg | Should -BeGreaterThan 48
    }

    It 'reads <_> exactly' -ForEach 'smin.tif', 'cicp-pq-8bit.png', 'extra-channel.tif', 'deflate-predictor.tif', 'g4-page.tif' {
        & $Magick -quiet "$Reported/$_" -alpha off -depth 16 RGB:before.raw
        & $Magick -quiet "same/$_" -alpha off -depth 16 RGB:after.raw
        (Get-FileHash after.raw).Hash | Should -Be (Get-FileHash before.raw).Hash
    }

    It 'warns of an extra channel, and of nothing that is kept' {
        $readWarnings | Should -HaveCount 1
        "$readWarnings" | Should -BeLike '*extra-channel.tif*extra channels*'
        $writeWarnings | Should -BeNullOrEmpty
    }

    It 'keeps what defines the colours' {
        $tags['stripped/dcf-adobergb.jpg']['InteropIndex', 'ColorSpace', 'Gamma'] | Should -Be 'R03', 65535, 2.2
        $tags['same/cicp-pq-8bit.png'].TransferCharacteristics | Should -Be 16
        "$jpegWarnings" | Should -BeLike '*cicp-pq-8bit.png*HDR*'
        "$jpegWarnings" | Should -Not -BeLike '*chrm-wide*'

        # Green, as Adobe RGB's own profile has it.
        foreach ($file in 'jpeg/chrm-wide.jpg', 'png/dcf-adobergb.png') {
            (-split $tags[$file].GreenMatrixColumn).ForEach({ [Math]::Round([double]$_, 3) }) | Should -Be 0.205, 0.626, 0.061
        }
    }

    It 'keeps a thermal record while it is true, and names it when it is not' {
        $tags['same/flir.jpg', 'filtered/flir.jpg', 'halved/flir.jpg'].ForEach({ "$($_.RawThermalImageWidth)" }) | Should -Be '80', '80', ''
        "$halvedWarnings" | Should -BeLike '*flir.jpg*thermal record*'
    }

    It 'keeps a clipping path, a maker note and XMP of over 64 KB' {
        $tags['same/clipping-path.tif', 'jpeg/clipping-path.jpg'].ClippingPathName | Should -Be 'Path 1', 'Path 1'
        "$pngWarnings" | Should -BeLike "*clipping-path.tif*Photoshop's resources*"
        $tags['tiff/maker-note.tif'].LensModel | Should -Be 'Sample lens 50mm'
        $tags['jpeg/big-xmp.jpg'].Rights | Should -Be 'Sample rights'
        $tags['jpeg/big-xmp.jpg'].DocumentAncestors.Count | Should -BeGreaterThan 1000
        $tags['jpeg/big-xmp.jpg'].DocumentAncestors -join ' ' | Should -Be ($tags['same/big-xmp.png'].DocumentAncestors -join ' ')
    }

    It 'makes regions, the focal plane and the orientation follow the pixels' {
        $face = $tags['same/face-region-o6.jpg']
        $face['RegionAreaX', 'RegionAreaY', 'RegionAreaW', 'RegionAreaH', 'RegionAppliedToDimensionsW', 'Orientation'] | Should -Be 0.42, 0.23, 0.26, 0.2, 96, 1
        [Math]::Round($tags['halved/focal-plane.jpg'].FocalLength35efl, 3) | Should -Be 50
        $tags['same/xmp-only-orientation.png']['ImageSize', 'Orientation'] | Should -Be '96 128', 1
        & $Magick "$Reported/xmp-only-orientation.png" -strip -rotate 90 turned.png
        Measure-Agreement same/xmp-only-orientation.png turned.png | Should -Be ([double]::PositiveInfinity)
    }

    It 'gives a grey PNG no RGB profile' {
        & $Magick png/grey-rgb-profile.png -format '%[colorspace]' info: 2>&1 | Should -Be 'Gray'
        $tags['png/grey-rgb-profile.png'].ColorSpaceData | Should -BeNullOrEmpty
        "$pngWarnings" | Should -BeLike '*grey-rgb-profile.jpg*RGB colour profile*'
    }

    It 'makes <Name> no larger' -ForEach @(
        @{ Name = 'q60.jpg'; Tag = 'YCbCrSubSampling'; Value = '2 2' }
        @{ Name = 'g4-page.tif'; Tag = 'Compression'; Value = 4 }
        @{ Name = 'deflate-predictor.tif'; Tag = 'Predictor'; Value = 2 }
    ) {
        $tags["same/$Name"][$Tag] | Should -Be $Value
        (Get-Item "same/$Name").Length / (Get-Item "$Reported/$Name").Length | Should -BeLessThan 1.02
        Measure-Agreement "same/$Name" "$Reported/$Name" | Should -Be ([double]::PositiveInfinity)
    }
}
