# How Export-Image takes the pages that Optimize-Scan -RemoveBlank leaves out.
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $print = Import-Image "$Repository/tests/pictures/scans/font1-4-100dpi.jpg"
    $empty = [ImageFilters.RasterImage]::FromSamples(400, 500, 1, [byte[]](, 255 * 200000))
    $strictly = @{ ErrorAction = 'Stop'; WarningAction = 'Stop'; InformationVariable = 'told' }

    # A page for each letter: P has print, and B is blank.
    function New-Scan([string] $Path, [string] $Pages) {
        [IO.File]::WriteAllBytes("$PWD/$Path", ($Pages.ToCharArray().ForEach({ $_ -eq 'P' ? $print : $empty }) | Export-Image -AsByteArray -Format Tiff -Combine))
    }

    function Remove-BlankPage([switch] $Resume) {
        $resuming = $Resume ? @{ SkipExistingIn = 'in' } : @{}
        Import-Image in @resuming | Optimize-Scan -RemoveBlank -Step Crop | Export-Image -Destination in -Force @strictly
        $told.MessageData
    }
}
AfterAll { Set-Location $Repository }

Describe 'Blank pages' {
    BeforeEach { Enter-Folder; $null = New-Item -ItemType Directory in }

    It 'of <_> are counted without a warning, and in place the original is kept' -ForEach 'BPP', 'PBP', 'PPB', 'BPBPB' {
        New-Scan in/a.tif $_
        $original = (Get-FileHash in/a.tif).Hash
        $counts = Remove-BlankPage
        $counts.Written, $counts.Unchanged, $counts.BlankPages | Should -Be 1, 0, ($_.Length - 2)
        (Get-ImageInfo in/a.tif).PageCount, (Get-FileHash in/a.tif_original).Hash | Should -Be 2, $original

        $counts = Remove-BlankPage -Resume
        $counts.Written, $counts.Skipped | Should -Be 0, 1
        Get-Tree in | Should -Be 'a.tif', 'a.tif_original'
    }

    It 'leave a file of <_> where it is' -ForEach 'B', 'BBB' {
        New-Scan in/a.tif $_
        $original = (Get-FileHash in/a.tif).Hash
        $counts = Remove-BlankPage
        $counts.Written, $counts.Failed, $counts.BlankPages | Should -Be 0, 0, $_.Length
        (Get-ChildItem in -Force | Get-FileHash).Hash | Should -Be $original
    }

    It 'are named in the verbose stream' {
        New-Scan in/a.tif PB
        (Optimize-Scan in -RemoveBlank -Step Crop -Verbose 4>&1) -like '*blank*' | Should -BeLike 'a.tif, page 2: Left out*'
    }

    It 'are not waited for, so a later error does not cost their file' {
        New-Scan in/a.tif PB
        Set-Content in/b.tif 'no picture'
        { Import-Image in -ErrorAction Stop | Optimize-Scan -RemoveBlank -Step Crop | Export-Image -Destination out } | Should -Throw -ErrorId 'NotAnImage,*'
        Get-Tree out | Should -Be 'a.tif'
    }

    It 'are known from a loop and from a variable, and are still there for another export' {
        New-Scan in/a.tif PBPB
        Import-Image in | ForEach-Object { $_ | Optimize-Scan -RemoveBlank -Step Crop } | Export-Image loop.tif @strictly
        $told.MessageData.BlankPages | Should -Be 2
        $all = Import-Image in
        $kept = $all | Optimize-Scan -RemoveBlank -Step Crop
        $kept | Export-Image kept.tif @strictly
        $all | Export-Image all.tif @strictly
        (Get-ImageInfo loop.tif, kept.tif, all.tif).PageCount | Should -Be 2, 2, 4
    }

    It 'leave gaps among numbered files, which a resumed run does not fill' {
        New-Scan in/a.tif PBP
        1..2 | ForEach-Object {
            Import-Image in -SkipExistingIn out | Optimize-Scan -RemoveBlank -Step Crop | Export-Image -Destination out -Format Png @strictly
        }
        Get-Tree out | Should -Be 'a-1.png', 'a-3.png'
    }

    It 'do not excuse a page that the pipeline loses otherwise' {
        New-Scan in/a.tif PBP
        { Optimize-Scan in -RemoveBlank -Step Crop | Where-Object Page -eq 1 | Export-Image -Destination in -Force -ErrorAction Stop } |
            Should -Throw -ErrorId 'PagesMissing,*'
    }
}
