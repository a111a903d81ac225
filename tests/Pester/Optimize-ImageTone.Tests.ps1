BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $truth = Import-Image "$Samples/astronaut.png" | Set-ImageSize -Width 160

    # The picture with each channel's levels squeezed between a black and a white of its own.
    function New-Squeezed([int[]] $Black, [int[]] $White) {
        $levels = [byte[]]$truth.GetSamples()
        for ($at = 0; $at -lt $levels.Length; $at++) {
            $levels[$at] = $Black[$at % 3] + ($White[$at % 3] - $Black[$at % 3]) * $levels[$at] / 255
        }
        [ImageFilters.RasterImage]::FromSamples($truth.Width, $truth.Height, 3, $levels)
    }

    $dark, $faded = (New-Squeezed 0, 0, 0 50, 50, 50), (New-Squeezed 100, 55, 50 240, 205, 190)
}

Describe 'Optimize-ImageTone' {
    It 'brightens a dark picture, and says so' {
        $result, $said = ($dark | Optimize-ImageTone -Verbose 4>&1).Where({ $_ -is [ImageFilters.RasterImage] }, 'Split')
        $before, $after = ($dark, $result[0] | Measure-ImageQuality -Reference $truth).Psnr
        $after | Should -BeGreaterThan ($before + 10)
        $result[0].History.GetSteps()[-1].Parameters['Found'] | Should -Be 'Dark'
        "$said" | Should -Match 'Found it too dark, and raised its mean brightness from 2\d to 1\d\d of 255'
    }

    It 'takes out a cast, unless the colour is to be kept' {
        $restored, $kept = ($faded | Optimize-ImageTone), ($faded | Optimize-ImageTone -KeepColor)
        $restored.History.GetSteps()[-1].Parameters['Cast'] | Should -Be 'red'
        $kept.Changed | Should -BeTrue

        # The visor of the helmet is black.
        $given, $withCast, $without = $faded, $kept, $restored | ForEach-Object { $red, $null, $blue = $_.GetPixel(120, 140); $red - $blue }
        $withCast | Should -BeGreaterOrEqual $given
        [Math]::Abs($without) | Should -BeLessThan ($given / 3)
    }

    It 'corrects a slight fault only with -Force' {
        $slight = New-Squeezed 12, 12, 12 240, 240, 240
        ($slight | Optimize-ImageTone).History.GetSteps()[-1].Parameters['Found'] | Should -Be 'Nothing'
        $before, $after = ($slight, ($slight | Optimize-ImageTone -Force) | Measure-ImageQuality -Reference $truth).Psnr
        $after | Should -BeGreaterThan $before
    }

    It 'corrects just what Measure-ImageDamage reports' {
        $measured = $dark, $faded, $truth | Measure-ImageDamage
        $measured.ToneFault -join ',' | Should -Be 'Dark,Faded,'
        @($measured | Optimize-ImageTone | ForEach-Object { $_.History.GetSteps()[-1].Parameters['Found'] }) |
            Should -Be 'Dark', 'Faded', 'Nothing'
    }

    It 'changes nothing at a strength of 0, and refuses one above 2' {
        Get-PixelHash ($dark | Optimize-ImageTone -Strength 0) | Should -Be (Get-PixelHash $dark)
        { $dark | Optimize-ImageTone -Strength 2.1 -ErrorAction Stop } | Should -Throw -ErrorId 'ParameterArgumentValidationError,*'
    }

    It 'writes a JPEG that needs nothing as a plain copy would be written' {
        $result = Optimize-ImageTone "$Samples/rocket.jpg"
        $result.Changed | Should -BeFalse
        $written, $copied = $result, (Import-Image "$Samples/rocket.jpg") |
            ForEach-Object { [Convert]::ToBase64String(($_ | Export-Image -AsByteArray)) }
        $written | Should -BeExactly $copied
    }

    It 'leaves Repair-Image able to remove the damage of a brightened JPEG' {
        $brightened = $dark | Export-Image "$TestDrive/dark.jpg" -Quality 70 -PassThru | Optimize-ImageTone
        $repaired = $brightened | Repair-Image
        $repaired.History.GetSteps()[-1].Parameters['JpegQuality'] | Should -Be 70
        $before, $after = ($brightened, $repaired | Measure-ImageQuality -Reference $truth).Ssim
        $after | Should -BeGreaterThan ($before + 0.01)
    }

    It 'goes on after a file that is no picture' {
        $results = Optimize-ImageTone "$Everyday/error-page.jpg", "$Everyday/deep.png" -ErrorVariable failures -ErrorAction SilentlyContinue
        Get-ErrorId $failures | Should -Be 'NotAnImage'
        $results.BitDepth | Should -Be 16
    }
}
