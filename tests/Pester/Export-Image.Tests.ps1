BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Export-Image' {
    BeforeEach { Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.jpg' = 'progressive.jpg' } }

    It 'writes <_> without loss' -ForEach 'Png', 'Tiff', 'Webp', 'Bmp' {
        $file = Import-Image in/a.png | Export-Image -Destination out -Format $_ -PassThru
        $file | Should -BeOfType IO.FileInfo
        Get-PixelHash ($file | Import-Image) | Should -Be (Get-PixelHash (Import-Image in/a.png))
    }

    It 'keeps names and formats, and emits nothing without -PassThru' {
        Get-ChildItem in | Export-Image -Destination out -Suffix '-x' | Should -BeNullOrEmpty
        Get-Tree out | Should -Be 'a-x.png', 'b-x.jpg'
    }

    It 'replaces a file only with -Force' {
        Set-Content old.png 'precious'
        Import-Image in/a.png | Export-Image old.png -ErrorVariable faults -ErrorAction SilentlyContinue
        Get-ErrorId $faults | Should -Be 'TargetExists'
        Import-Image in/a.png | Export-Image old.png -SkipExisting -ErrorAction Stop
        Get-Content old.png | Should -Be 'precious'
        Import-Image in/a.png | Export-Image old.png -Force
        (Import-Image old.png).Width | Should -Be 96
        Get-Tree | Should -Be 'in/a.png', 'in/b.jpg', 'old.png'
    }

    It 'refuses <Name> before any work' -ForEach @(
        @{ Name = 'an unknown extension'; Parameters = @{ Path = 'x.foo' } }
        @{ Name = 'a GIF'; Parameters = @{ Path = 'x.gif' } }
        @{ Name = 'a format against the extension'; Parameters = @{ Path = 'x.png'; Format = 'Jpeg' } }
        @{ Name = 'a folder as -Path'; Parameters = @{ Path = 'in' } }
        @{ Name = 'a file as -Destination'; Parameters = @{ Destination = 'in/a.png' } }
        @{ Name = 'a suffix that leaves the folder'; Parameters = @{ Destination = 'out'; Suffix = '/../x' } }
        @{ Name = 'another provider'; Parameters = @{ Destination = 'Env:out' } }
        @{ Name = '-Force with -SkipExisting'; Parameters = @{ Destination = 'out'; Force = $true; SkipExisting = $true } }
    ) {
        { Import-Image in | Export-Image @Parameters } | Should -Throw -ErrorId 'InvalidParameter,*'
        Get-Tree | Should -Be 'in/a.png', 'in/b.jpg'
    }

    It 'gives a -Path script block the piped file, or else the image' {
        Get-Item in/a.png | Export-Image -Path { "$($_.Directory.Name)-$($_.BaseName).jpg" }
        Import-Image in/b.jpg | Export-Image -Path { "$($_.BaseName)-$($_.Width).png" }
        Get-Tree | Should -Be 'b-96.png', 'in-a.jpg', 'in/a.png', 'in/b.jpg'
    }

    It 'takes a measurement for its picture, never for the target' {
        Measure-NoiseSigma in/a.png | Export-Image -Destination out
        Get-Tree out | Should -Be 'a.png'
    }
}
