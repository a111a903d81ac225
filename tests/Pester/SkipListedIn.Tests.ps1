BeforeAll {
    . "$PSScriptRoot/Support.ps1"

    # Lines of a CSV file, in which {in} stands for the folder's full path and {encoded} for that as the page encodes it.
    function Set-List([string[]] $Lines, [Text.Encoding] $Encoding = [Text.Encoding]::UTF8) {
        $folder = Join-Path $PWD 'in' ''
        $text = ($Lines -join "`r`n").Replace('{in}', $folder).Replace('{encoded}', "path:$([uri]::EscapeDataString($folder))")
        [IO.File]::WriteAllText("$PWD/skip.csv", $text, $Encoding)
    }
    $western = [Text.CodePagesEncodingProvider]::Instance.GetEncoding(1252)
}
AfterAll { Set-Location $Repository }

Describe 'Import-Image -SkipListedIn' {
    BeforeEach {
        Enter-Folder @{ 'in/a.png' = 'plain.png' }
        'b, c', 'é写', 'kept' | ForEach-Object { Copy-Item in/a.png "in/$_.png" }
    }

    It 'reads a list <Form>' -ForEach @(
        @{ Form = 'with commas'; Lines = 'Path,EncodedPath', '"{in}a.png",', '"{in}b, c.png",', '"{in}é写.png",' }
        @{ Form = 'with semicolons'; Lines = 'Why, if known;Path', 'dark;{in}a.png', ';{in}b, c.png', ';', ';{in}é写.png', '' }
        @{ Form = 'with tabs, under a title'; Lines = "Marks`t", '', "path`tWhy", "{in}a.png`t", "{in}b, c.png`t", "{in}é写.png`t" }
        @{ Form = 'of one column, with relative paths'; Lines = 'Path', 'in/a.png ', './in/b, c.png', 'in/é写.png', 'in/a.png' }
        @{
            Form  = 'whose lines a spreadsheet has not split'
            Lines = 'Path,EncodedPath', '{in}a.png,', '{in}b, c.png,{encoded}b%2C%20c.png', '{in}é写.png,{encoded}%C3%A9%E5%86%99.png'
        }
    ) {
        foreach ($encoding in [Text.Encoding]::UTF8, [Text.UTF8Encoding]::new($false), [Text.Encoding]::Unicode) {
            Set-List $Lines $encoding
            (Import-Image in -SkipListedIn skip.csv -WarningAction Stop).Name | Should -Be 'kept.png'
        }
    }

    It 'obeys the encoded path where a code page has lost characters, and stops without one' {
        Set-List 'Path;EncodedPath', '{in}é写.png;{encoded}%C3%A9%E5%86%99.png' $western
        (Import-Image in -SkipListedIn skip.csv -WarningAction Stop).Name | Should -Be 'a.png', 'b, c.png', 'kept.png'
        Set-List 'Path', '{in}é写.png' $western
        { Import-Image in -SkipListedIn skip.csv } | Should -Throw '*skip.csv*lost characters*CSV UTF-8*' -ErrorId 'InvalidParameter,*'
    }

    It 'takes off the apostrophe that guards against a formula' {
        Copy-Item in/a.png '=1+1.png'
        Copy-Item in/a.png "'quoted.png"
        Set-List 'Path', "'=1+1.png", "'quoted.png"
        Import-Image . -SkipListedIn skip.csv -WarningAction Stop | Should -BeNullOrEmpty
    }

    It 'stops before any work at a list <Fault>' -ForEach @(
        @{ Fault = 'without the column'; Lines = 'Name', 'a.png'; Message = '*no column named Path*' }
        @{ Fault = 'with an open quote'; Lines = 'Path', '"in/a.png'; Message = '*quotes*in/a.png*' }
        @{ Fault = 'that is not there'; Lines = $null; Message = '*does not exist*' }
    ) {
        if ($Lines) { Set-List $Lines }
        { Import-Image in -SkipListedIn skip.csv | Export-Image -Destination out } | Should -Throw $Message -ErrorId 'InvalidParameter,*'
        Test-Path out | Should -BeFalse
    }

    It 'warns of a mark that matches no source, and before any work if its file is gone' {
        Set-List 'Path', '{in}gone.png', '{in}a.png'
        $output = Import-Image in/kept.png -SkipListedIn skip.csv 3>&1
        $output -join '|' | Should -BeLike '*gone.png*does not exist*|kept.png*|*a.png*not among the sources*'
    }

    It 'leaves out a file that comes as <_>' -ForEach 'Get-ChildItem in', 'Get-ImageInfo in', 'Measure-NoiseSigma in', 'Import-Image in' {
        Set-List 'Path', '{in}a.png'
        (& ([scriptblock]::Create($_)) | Import-Image -SkipListedIn skip.csv -WarningAction Stop).Name | Sort-Object |
            Should -Be ('b, c.png', 'kept.png', 'é写.png' | Sort-Object)
    }

    It 'leaves a marked file out of a combined one, even a broken file, and resumes that' {
        Copy-Item "$Everyday/cut-short.jpg" in/broken.jpg
        Set-List 'Path', '{in}a.png', '{in}broken.jpg'
        $summaries = 1, 2 | ForEach-Object {
            Import-Image in -SkipListedIn skip.csv -SkipExistingIn out | Export-Image out/all.tif -Combine -ErrorAction Stop 6>&1
        }
        $summaries.MessageData.ForEach({ "$($_.Written) $($_.Skipped) $($_.Failed)" }) | Should -Be '1 2 0', '0 5 0'
        (Get-ImageInfo out/all.tif).PageCount | Should -Be 3
    }

    It 'never lets another result replace a marked file' {
        Copy-Item "$Everyday/grey.jpg" in/a.jpg
        Set-List 'Path', '{in}a.png'
        $hash = (Get-FileHash in/a.png).Hash
        Import-Image in -SkipListedIn skip.csv | Export-Image -Destination in -Format Png -Force -ErrorAction SilentlyContinue
        (Get-FileHash in/a.png).Hash | Should -Be $hash
    }
}
