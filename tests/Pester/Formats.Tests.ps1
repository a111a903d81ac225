# Files of many kinds are made, and the results read back, with ImageMagick.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Formats' -Skip:(-not $Magick) {
    BeforeEach { Enter-Folder }

    It 'reads <File> made with <Options> as ImageMagick does' -ForEach @(
        @{ File = 'a.tif'; Options = '-compress LZW -interlace plane' }
        @{ File = 'a.tif'; Options = '-compress LZW -define tiff:endian=msb -define tiff:tile-geometry=256x256 -define tiff:fill-order=lsb' }
        @{ File = 'a.tif'; Options = '-compress Zip -interlace plane -define tiff:tile-geometry=32x48 -define tiff:endian=msb' }
        @{ File = 'a.tif'; Options = '-depth 8 -compress JPEG'; Psnr = 45 }
        @{ File = 'a.tif'; Options = '-depth 8 -colorspace Gray -compress JPEG -define tiff:tile-geometry=32x32'; Psnr = 45 }
        @{ File = 'a.tif'; Options = '-depth 8 -compress RLE -colorspace CMYK'; Psnr = 45 }
        @{ File = 'a.tif'; Options = '-colors 16 -depth 8 -type Palette -compress LZW' }
        @{ File = 'a.tif'; Options = '-monochrome -compress Fax -define tiff:fill-order=lsb -define tiff:rows-per-strip=7' }
        @{ File = 'a.tif'; Options = '-monochrome -compress Group4 -define quantum:polarity=min-is-black' }
        @{ File = 'a.tif'; Options = '-monochrome -compress Group4 -define tiff:tile-geometry=64x48' }
        @{ File = 'TIFF64:a.tif'; Options = '-compress LZW' }
        @{ File = 'a.jpg'; Options = '-colorspace CMYK -quality 95'; Psnr = 45 }
        @{ File = 'a.jpg'; Options = '-sampling-factor 4x1 -interlace plane'; Psnr = 38 }
        @{ File = 'a.gif'; Options = '-interlace line' }
        @{ File = 'a.png'; Options = '-crop 2x11+0+0 +repage -interlace line' }
    ) {
        & $Magick "$Everyday/deep.png" @(-split $Options) $File
        $File = $File -replace '^\w+:'
        & $Magick $File -colorspace sRGB -depth 16 -compress None expected.ppm
        & $Magick expected.ppm PNG48:expected.png
        (Measure-ImageQuality $File -Reference expected.png -ErrorAction Stop).Psnr | Should -BeGreaterOrEqual ($Psnr ?? [double]::PositiveInfinity)
    }

    It 'refuses a TIFF whose <_> data is damaged' -ForEach 'LZW', 'Zip', 'RLE' {
        & $Magick "$Everyday/plain.png" -compress $_ a.tif
        $bytes = [IO.File]::ReadAllBytes("$PWD/a.tif")
        $directory = [BitConverter]::ToInt32($bytes, 4)
        [Array]::Fill($bytes, [byte]($_ -eq 'RLE' ? 0x80 : 0), [int]($directory / 2), [int]($directory / 2 - 4))
        [IO.File]::WriteAllBytes("$PWD/a.tif", $bytes)
        { Import-Image a.tif -ErrorAction Stop } | Should -Throw -ExpectedMessage '*a.tif*TIFF is *'
    }

    It 'writes <Source> as <Expected>' -ForEach @(
        @{ Source = 'really-a-png.JPG'; Expected = 'really-a-png.JPG JPEG 8 sRGB' }
        @{ Source = 'deep.png'; Expected = 'deep.png PNG 16 sRGB' }
        @{ Source = 'deep.tif'; Expected = 'deep.tif TIFF 16 sRGB' }
        @{ Source = 'grey.jpg'; Expected = 'grey.jpg JPEG 8 Gray' }
        @{ Source = 'fax.tif'; Expected = 'fax.tif TIFF 1 Gray' }
        @{ Source = 'cmyk.jpg'; Expected = 'cmyk.jpg JPEG 8 sRGB' }
        @{ Source = 'animated.gif'; Expected = 'animated.png PNG 8 sRGB' }
    ) {
        $file = Import-Image "$Everyday/$Source" -Frame 1 | Invoke-GMS3Filter | Export-Image -Destination . -PassThru
        & $Magick $file.FullName -format '%f %m %z %[colorspace]' info: | Should -BeExactly $Expected
    }

    It 'never quantises a palette picture again' {
        Invoke-GlasSharpen "$Everyday/palette.png" | Export-Image a.png
        [int](& $Magick a.png -format '%k' info:) | Should -BeGreaterThan 256
    }

    It 'flattens on -Background' {
        Import-Image "$Everyday/cutout-on-black.png" | Export-Image a.bmp -Background '#102030'
        & $Magick a.bmp -format '%[hex:p{95,0}]' info: | Should -Be '102030'
    }

    It 'gives a TIFF its pages back as one file, and other formats numbered files' {
        Resize-BestNeighbor "$Everyday/pages.tif", "$Everyday/tiled.tif" | Export-Image -Destination .
        & $Magick pages.tif -format '%wx%h %[colorspace];' info: | Should -Be '192x128 sRGB;80x112 Gray;192x128 sRGB;'
        Import-Image pages.tif | Export-Image -Destination . -Format Png
        Import-Image pages.tif | Export-Image -Path { "p$($_.Page).jpg" }
        Get-Tree | Should -Be 'p1.jpg', 'p2.jpg', 'p3.jpg', 'pages-1.png', 'pages-2.png', 'pages-3.png', 'pages.tif', 'tiled.tif'
    }
}
