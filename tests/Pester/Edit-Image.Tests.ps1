BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Edit-Image' {
    It 'gives the pixels of ImageMagick''s <Options>, for <Name>' -Skip:(-not $Magick) -ForEach @(
        @{ Name = 'plain.png'; Parameters = @{ Rotate = 90 }; Options = '-rotate 90' }
        @{ Name = 'deep.png'; Parameters = @{ Rotate = -90; Flip = 'Vertical' }; Options = '-rotate 270 -flip' }
        @{ Name = 'cutout-on-black.png'; Parameters = @{ Flip = 'Horizontal' }; Options = '-flop' }
        @{ Name = 'plain.png'; Parameters = @{ Crop = 3, 50, 20, 40; Flip = 'Horizontal'; Rotate = 90 }; Options = '-rotate 90 -flop -crop 20x40+3+50' }
    ) {
        Enter-Folder
        & $Magick "$Everyday/$Name" $Options.Split(' ') +repage expected.tif
        Edit-Image "$Everyday/$Name" @Parameters | Export-Image result.png
        Get-PixelHash (Import-Image result.png) | Should -Be (Get-PixelHash (Import-Image expected.tif))
    }

    It 'rotates by <_> degrees as ImageMagick does' -Skip:(-not $Magick) -ForEach 7.5, -130 {
        Enter-Folder
        $result = Edit-Image "$Samples/chelsea.png" -Rotate $_
        $source = Import-Image "$Samples/chelsea.png"
        $move = "$($source.Width / 2),$($source.Height / 2) 1 $_ $($result.Width / 2),$($result.Height / 2)"
        & $Magick "$Samples/chelsea.png" -virtual-pixel white -filter point -interpolate catrom `
            -define "distort:viewport=$($result.Width)x$($result.Height)+0+0" -distort SRT $move +repage expected.png
        ($result | Measure-ImageQuality -Reference expected.png).Psnr | Should -BeGreaterThan 45
    }

    It 'fills the corners of <Name> with <Corner>' -ForEach @(
        @{ Name = 'plain.png'; Parameters = @{}; Corner = 255, 255, 255 }
        @{ Name = 'grey.jpg'; Parameters = @{}; Corner = 255 }
        @{ Name = 'cutout-on-black.png'; Parameters = @{}; Corner = 255, 255, 255, 0 }
        @{ Name = 'plain.png'; Parameters = @{ Background = 'Transparent' }; Corner = 255, 255, 255, 0 }
        @{ Name = 'grey.jpg'; Parameters = @{ Background = '#102030' }; Corner = 16, 32, 48 }
    ) {
        (Edit-Image "$Everyday/$Name" -Rotate 30 @Parameters).GetPixel(0, 0) | Should -Be $Corner
    }

    It 'turns a JPEG in place, and back, without loss' {
        Enter-Folder @{ 'in/a.jpg' = 'progressive.jpg' }
        $hash = Get-PixelHash (Import-Image in/a.jpg)
        Edit-Image in -Rotate 90 | Export-Image -Destination in -Force
        (Get-ImageInfo in/a.jpg).Width | Should -Be 64
        Edit-Image in -Rotate -90 | Export-Image -Destination in -Force
        Get-PixelHash (Import-Image in/a.jpg) | Should -Be $hash
    }

    It 'keeps a fax at one bit a pixel, with its DPI, at <Rotate> degrees' -Skip:(-not ($Magick -and (Test-Tool exiftool))) -ForEach @(
        @{ Rotate = 2; Expected = '1 4 204 98' }
        @{ Rotate = 90; Expected = '1 4 98 204' }
    ) {
        Enter-Folder
        & $Magick "$Samples/camera.png" -threshold 50% -type bilevel -units PixelsPerInch -density 204x98 -compress Group4 fax.tif
        Edit-Image fax.tif -Rotate $Rotate | Export-Image out.tif
        "$(exiftool -s3 -n -BitsPerSample -Compression -XResolution -YResolution out.tif)" | Should -Be $Expected
    }

    It 'leaves no RGB profile in a grey <_>, and does not warn of that' -Skip:(-not (Test-Tool exiftool)) -ForEach 'jpg', 'png', 'tif', 'webp' {
        Enter-Folder
        exiftool -s3 -ColorSpaceData "$Everyday/profile.$_" | Should -Be 'RGB'
        Edit-Image "$Everyday/profile.$_" -Grayscale | Export-Image "out.$_" -WarningAction Stop
        exiftool -s3 -ColorSpaceData "out.$_" | Should -Not -Be 'RGB'
    }

    It 'keeps the brightness of a grey whose colour space has another gamma' -Skip:(-not ($Magick -and (Test-Tool vips))) {
        Enter-Folder
        & $Magick -size 8x8 'xc:rgb(100,100,100)' -set gamma 1 -define png:color-type=2 linear.png
        Edit-Image linear.png -Grayscale | Export-Image grey.tif -WarningAction Stop
        vips icc_transform grey.tif shown.png srgb --embedded
        (Import-Image grey.tif).GetPixel(4, 4) | Should -Be 100
        (Import-Image shown.png).GetPixel(4, 4)[0] | Should -BeIn (167..169)
    }

    It 'says what it did' {
        $lines = Edit-Image "$Everyday/plain.png" -Rotate -90 -Flip Vertical -Crop 1, 2, 30, 40 -Grayscale -Verbose 4>&1
        "$lines" | Should -BeLike '*Rotated it 90? anticlockwise, flipped it top to bottom, cropped it to 30 ? 40 and made it grey.*'
        $lines[-1].History | Should -Be 'Edit-Image (Rotate=-90, Flip=Vertical, X=1, Y=2, Width=30, Height=40, Grayscale=True)'
        (Edit-Image "$Everyday/plain.png" -Grayscale:$false).Changed | Should -BeFalse
    }

    It 'names a picture that the crop does not fit, and goes on' {
        $files = "$Everyday/plain.png", "$Samples/coffee.png"
        (Edit-Image $files -Crop 90, 0, 10, 10 -ErrorVariable faults -ErrorAction SilentlyContinue).Name | Should -Be 'coffee.png'
        Get-ErrorId $faults | Should -Be 'SizeMismatch'
        "$faults" | Should -BeLike '*plain.png*10x10*X=90*96x64*'
    }

    It 'stops before any work at <Case>' -ForEach @(
        @{ Case = 'no edit'; Parameters = @{}; Id = 'InvalidParameter' }
        @{ Case = 'three numbers'; Parameters = @{ Crop = 0, 0, 5 }; Id = 'InvalidParameter' }
        @{ Case = 'a negative corner'; Parameters = @{ Crop = -1, 0, 5, 5 }; Id = 'InvalidParameter' }
        @{ Case = 'an empty crop'; Parameters = @{ Crop = 0, 0, 5, 0 }; Id = 'InvalidParameter' }
        @{ Case = 'an angle that is no number'; Parameters = @{ Rotate = [double]::NaN }; Id = 'ParameterArgumentValidationError' }
        @{ Case = 'an unknown flip'; Parameters = @{ Flip = 'Sideways' }; Id = 'CannotConvert*' }
        @{ Case = 'an unknown colour'; Parameters = @{ Rotate = 5; Background = 'Blurple' }; Id = 'CannotConvert*' }
    ) {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        { Import-Image in | Edit-Image @Parameters | Export-Image -Destination out } | Should -Throw -ErrorId "$Id,*"
        Get-Tree | Should -Be 'in/a.png'
    }
}
