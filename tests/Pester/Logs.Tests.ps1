# What a batch says of itself.
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{ ErrorAction = 'SilentlyContinue'; InformationVariable = 'told' }
}
AfterAll { Set-Location $Repository }

Describe 'A batch' {
    BeforeEach { Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.jpg' = 'grey.jpg'; 'in/c.tif' = 'pages.tif' } }

    It 'is logged by one Export-Csv' {
        Import-Image in | ForEach-Object { $_.Name -eq 'b.jpg' ? $_ : ($_ | Set-ImageSize -Scale 0.5) } |
            Export-Image -Destination out -PassThru | Export-Csv log.csv
        $log = Import-Csv log.csv
        $log.FullName | Should -Be (Get-ChildItem out).FullName
        $log.Source | Should -Be (Get-ChildItem in).FullName
        $log.SourceLength | Should -Be (Get-ChildItem in | ForEach-Object Length)
        $log.Changed | Should -Be 'True', 'False', 'True'
        $log.History -replace ' \(.*' | Should -Be 'Set-ImageSize', '', 'Set-ImageSize'
    }

    It 'gives the size that a source had before it was replaced' {
        $before = (Get-Item in/a.png).Length
        $file = Set-ImageSize in/a.png -Scale 0.5 | Export-Image in/a.png -Force -PassThru
        $file.SourceLength | Should -Be $before
        $file.Length | Should -BeLessThan $before
    }

    It 'counts what was written, skipped and failed, in any of its commands' {
        Copy-Item "$Everyday/cut-short.jpg" in/d.jpg
        'e', 'f' | ForEach-Object { Copy-Item in/a.png "in/$_.png" }
        Import-Image in/e.png | Export-Image -Destination out
        $said = Import-Image in -SkipExistingIn out -ErrorAction Ignore | ForEach-Object { $_.Name -eq 'a.png' ? ($_ | Invoke-GMS3Filter) : $_ } |
            ForEach-Object { if ($_.Name -eq 'f.png') { Set-Content out/f.png 'in the way' }; $_ } |
            Export-Image -Destination out -Verbose @quietly 4>&1
        $counts = $told.MessageData
        $counts.Written, $counts.Unchanged, $counts.Skipped, $counts.Failed | Should -Be 3, 2, 1, 2
        $counts.BytesIn | Should -Be (Get-Item in/a.png, in/b.jpg, in/c.tif | Measure-Object Length -Sum).Sum
        $counts.BytesOut | Should -Be (Get-Item out/a.png, out/b.jpg, out/c.tif | Measure-Object Length -Sum).Sum
        "$($said[-1])" | Should -BeLike '3 written (2 unchanged), 1 skipped, 2 failed. * bytes in, * bytes out.'
    }

    It 'counts a source once when its pages become several files, and counts arrays too' {
        Import-Image in/c.tif | Export-Image -Destination out -Format Png @quietly
        $told.MessageData.Written, $told.MessageData.BytesIn | Should -Be 3, (Get-Item in/c.tif).Length
        $bytes = Import-Image in/a.png | Export-Image -AsByteArray @quietly
        $told.MessageData.Written, $told.MessageData.BytesOut | Should -Be 1, $bytes.Length
    }
}

Describe 'Plain words' {
    It 'are in the table of a picture' {
        (Import-Image "$Everyday/plain.png").Crop(0, 0, 8, 8), (Import-Image "$Everyday/plain.png") | Out-String -Stream -Width 120 |
            Select-String 'plain.png' | ForEach-Object { (-split $_)[-1] } | Should -Be 'cropped', 'nothing'
    }

    It 'come before the values in the verbose stream' {
        "$(Set-ImageSize "$Everyday/plain.png" -Width 48 -Verbose 4>&1 | Select-Object -First 1)" |
            Should -Match '^plain.png: [A-Z][a-z]+ .*\. History: Set-ImageSize \(.*\)$'
    }

    It 'stand for the PSNR of equal pictures' {
        $plain = "$Everyday/plain.png"
        $rows = (Import-Image $plain), (Invoke-GMS3Filter $plain -Sigma 10) | Measure-ImageQuality -Reference $plain | Out-String -Stream -Width 80
        $psnr = $rows -match 'plain' | ForEach-Object { (-split $_)[2] }
        $psnr[0] | Should -Be 'equal'
        $psnr[1] | Should -Match '^\d\d[.,]\d\d$'
    }
}
