# What -Force replaces, and what it must not lose.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    . "$PSScriptRoot/PagedFiles.ps1"
}
AfterAll { Set-Location $Repository }

Describe 'In place' {
    BeforeEach {
        Enter-Folder @{ 'in/phone.jpg' = 'phone.jpg'; 'in/scan.pdf' = '../pdf/scan.pdf' }
        New-Pages in/b.tif 6, 7, 8
    }

    It 'files that need nothing are not touched, and not decoded again' {
        $before = Get-State in
        (Import-Image in -IncludePdf | Export-Image -Destination in -Force -PassThru @strictly).Changed | Should -Be $false, $false, $false
        Get-State in | Should -Be $before
        Import-Image in -IncludePdf -SkipExistingIn in | Should -BeNullOrEmpty
        New-Pages in/b.tif 9
        (Import-Image in -SkipExistingIn in).Width | Should -Be 9
    }

    It 'a file is still rewritten for -StripMetadata' {
        Import-Image in/phone.jpg | Export-Image -Destination in -Force -StripMetadata
        (Get-ImageInfo in/phone.jpg).Latitude | Should -BeNullOrEmpty
    }

    It 'an edit of <_> since its reading is not lost' -ForEach 'b.tif', 'phone.jpg' {
        $pages = Set-ImageSize "in/$_" -Scale 2
        Add-Content "in/$_" ([byte]0) -AsByteStream
        $before = Get-State in
        $pages | Export-Image -Destination in -Force @quietly
        Get-ErrorId $faults | Should -Be 'SourceChanged'
        Get-State in | Should -Be $before
    }

    It 'a picture that is kept in a variable can undo its own export' {
        $pages = Import-Image in/b.tif
        $pages | Set-ImageSize -Scale 2 | Export-Image in/b.tif -Force @strictly
        $pages | Export-Image in/b.tif -Force @strictly
        Get-Widths in/b.tif | Should -Be 6, 7, 8
    }
}

Describe '-Force loses no original that is still to come' {
    BeforeEach { Enter-Folder @{ 'new/a.png' = '../samples/chelsea.png'; 'old/a.png' = 'plain.png'; 'old/a.jpg' = 'grey.jpg' } }

    It 'from <Name>' -ForEach @(
        @{ Name = 'piped files'; Job = { Get-Item new/a.png, old/a.png | Export-Image -Destination old -Force @quietly } }
        @{ Name = 'piped folders'; Job = { 'new', 'old' | Import-Image | Export-Image -Destination old -Force @quietly } }
        @{ Name = 'a reader in a loop'; Job = { 'new', 'old' | ForEach-Object { Import-Image $_ } | Export-Image -Destination old -Force @quietly } }
        @{ Name = 'a loop over two folders'; Job = { Get-Item new/a.png, old/a.png | ForEach-Object { $_ | Export-Image -Destination old -Force @quietly } } }
        @{ Name = 'a loop that converts'; Job = { foreach ($file in Get-ChildItem old) { $file | Export-Image -Destination old -Format Png -Force @quietly } } }
        @{ Name = 'a loop that names its files'; Job = { Get-ChildItem old | ForEach-Object { $_ | Export-Image "old/$($_.BaseName).png" -Force @quietly } } }
    ) {
        $original = (Get-FileHash old/a.png).Hash
        & $Job
        (Get-ChildItem old | Get-FileHash).Hash | Should -Contain $original
    }

    It 'from a loop, if it is an older version of the same picture' {
        Set-ImageSize new/a.png -Scale 2 | Export-Image old/a.png -Force -WarningAction Ignore
        Remove-Item old/*_original
        Set-Age old/a.png
        Get-Item new/a.png, old/a.png | ForEach-Object { $_ | Export-Image -Destination old -Force @quietly }
        (Get-ImageInfo old/a.png_original).Width | Should -Be (2 * (Get-ImageInfo new/a.png).Width)
    }

    It 'and a loop still replaces its own earlier results' {
        foreach ($sigma in 3, 9) { Get-ChildItem new | ForEach-Object { $_ | Invoke-GMS3Filter -Sigma $sigma | Export-Image -Destination out -Force @strictly } }
        Get-Tree out | Should -Be 'a.png'
    }
}
