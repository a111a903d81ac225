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

    It 'writes beside each source with -Suffix alone, and can resume' {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/sub/b.jpg' = 'grey.jpg' }
        Get-Item in/sub/b.jpg | Export-Image -Suffix _x
        (Import-Image in -Recurse -SkipExistingIn in | Export-Image -Suffix _x -PassThru -ErrorAction Stop).Name | Should -Be 'a_x.png'
        Get-Tree | Should -Be 'in/a.png', 'in/a_x.png', 'in/sub/b.jpg', 'in/sub/b_x.jpg'
        { , [IO.File]::ReadAllBytes("$PWD/in/a.png") | Export-Image -Suffix _x -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidTarget,*'
        Get-Item in/a.png | Export-Image -Destination out -Suffix ''
        Get-Tree out | Should -Be 'a.png'
    }

    It 'warns of a new folder that is named like a picture' {
        "$(Import-Image in | Export-Image -Destination new.jpg 3>&1)" | Should -BeLike '*new.jpg*new folder*-Path*'
        'new.jpg', 'other.png/', 'v1.2' | ForEach-Object { Import-Image in | Export-Image -Destination $_ -Force 3>&1 } | Should -BeNullOrEmpty
    }

    It 'leads with -RelativeTo when the files of a tree collide' {
        Enter-Folder @{ 'in/2020/a.png' = 'plain.png'; 'in/2021/a.png' = 'plain.png' }
        { Get-ChildItem in -Recurse | Export-Image -Destination out -ErrorAction Stop } | Should -Throw "*'. Add -RelativeTo*"
        Get-ChildItem in -Recurse | Export-Image -Destination tree -RelativeTo in -ErrorAction Stop
        Get-Tree tree | Should -Be '2020/a.png', '2021/a.png'
    }

    It 'warns when -MaxBytes leaves a quality under 30, unless that was asked for' {
        $poor = (Import-Image in/a.png | Export-Image -AsByteArray -Format Jpeg -Quality 20).Length
        "$(Import-Image in/a.png | Export-Image poor.jpg -MaxBytes $poor 3>&1)" | Should -BeLike '*quality 2?*Set-ImageSize*'
        Import-Image in/a.png | Export-Image asked.jpg -MaxBytes $poor -Quality 20 3>&1 | Should -BeNullOrEmpty
        Import-Image in/a.png | Export-Image fair.jpg -MaxBytes (3 * $poor) 3>&1 | Should -BeNullOrEmpty
    }

    It 'names the metadata where that is what leaves a poor quality' {
        Copy-WithSegment "$Everyday/progressive.jpg" tagged.jpg ([Text.Encoding]::ASCII.GetBytes('Notes' * 1000))
        $poor = (Import-Image tagged.jpg | Export-Image -AsByteArray -Quality 20).Length
        "$(Import-Image tagged.jpg | Export-Image poor.jpg -MaxBytes $poor 3>&1)" | Should -BeLike '*quality 2?*metadata takes 50*-StripMetadata*'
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
        @{ Name = 'an empty suffix alone'; Parameters = @{ Suffix = '' } }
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
