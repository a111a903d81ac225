BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Import-Image' {
    It 'describes a picture' {
        $image = Import-Image "$Everyday/cutout-on-black.png"
        $image | Should -BeOfType ImageFilters.RasterImage
        $image.Name, $image.Width, $image.Height, $image.Channels, $image.BitDepth, $image.HasAlpha, $image.History.Count |
            Should -Be 'cutout-on-black.png', 96, 64, 4, 8, $true, 0
        $image.SourcePath | Should -Be (Join-Path $Everyday 'cutout-on-black.png')
    }

    It 'names what is wrong with <File>, and goes on' -ForEach @(
        @{ File = 'empty.png'; Id = 'NotAnImage'; Category = 'InvalidData'; Words = 'empty' }
        @{ File = 'error-page.jpg'; Id = 'NotAnImage'; Category = 'InvalidData'; Words = 'HTML' }
        @{ File = 'header-only.heic'; Id = 'TruncatedImage'; Category = 'InvalidData'; Words = 'HEIC' }
        @{ File = 'cut-short.jpg'; Id = 'TruncatedImage'; Category = 'InvalidData'; Words = 'truncated' }
        @{ File = 'animated.gif'; Id = 'AnimatedImage'; Category = 'InvalidData'; Words = 'animated' }
        @{ File = 'too-large.png'; Id = 'ImageTooLarge'; Category = 'LimitsExceeded'; Words = 'MaxMegapixels' }
        @{ File = 'absent.png'; Id = 'PathNotFound'; Category = 'ObjectNotFound'; Words = 'does not exist' }
    ) {
        $path = Join-Path $Everyday $File
        (Import-Image $path, "$Everyday/plain.png" -ErrorVariable faults -ErrorAction SilentlyContinue).Name | Should -Be 'plain.png'
        Get-ErrorId $faults | Should -Be $Id
        $faults[0].CategoryInfo.Category | Should -Be $Category
        $faults[0].TargetObject | Should -Be $path
        $faults[0].Exception.Message | Should -BeLike "*$File':*$Words*"
    }

    It 'closes the file before it emits the picture' {
        Enter-Folder @{ 'a.png' = 'plain.png' }
        Import-Image a.png | ForEach-Object { [IO.File]::Open($_.SourcePath, 'Open', 'ReadWrite', 'None').Dispose(); Remove-Item a.png; $_ } | Export-Image b.png
        Get-Tree | Should -Be 'b.png'
    }
}
