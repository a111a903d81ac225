BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    Import-Module "$Repository/tools/Reading.psm1"
}
AfterAll { Set-Location $Repository }

Describe 'The recipe for OCR' -Skip:(-not (Test-Tool tesseract)) {
    BeforeAll {
        Enter-Folder
        Copy-Item "$Repository/tests/pictures/scans" scans -Recurse
        & (Get-Example docs/scans.md 'Text recognition')
        Repair-Image scans | Export-Image -Destination same -Format Tiff
        $scans = Get-ChildItem scans -Filter '*.jpg' | ForEach-Object {
            $text = "scans/$($_.BaseName).txt"
            [pscustomobject]@{
                Name     = $_.BaseName
                Given    = Measure-Reading $_.FullName $text
                Repaired = Measure-Reading (Convert-Path "same/$($_.BaseName).tif*") $text
                Doubled  = Measure-Reading (Convert-Path "ocr/$($_.BaseName).tif*") $text
            }
        }
    }

    It 'makes Tesseract read 95 words in a hundred' {
        $scans.Count | Should -Be 10
        ($scans | Measure-Object Doubled -Average).Average | Should -BeGreaterOrEqual 0.95
    }

    It 'costs no scan more than three words in a hundred: <_>' -ForEach 'Repaired', 'Doubled' {
        $result = $_
        ($scans | Where-Object { $_.$result -lt $_.Given - 0.03 }).Name | Should -BeNullOrEmpty
    }
}
