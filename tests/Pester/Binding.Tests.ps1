BeforeAll { . "$PSScriptRoot/Support.ps1" }

Describe 'What <_> gives for IMG[1].png' -ForEach 'Measure-NoiseSigma', 'Measure-ImageQuality', 'Get-ImageInfo', 'Import-Image' {
    BeforeEach {
        Enter-Folder @{ 'IMG[1].png' = 'plain.png'; 'IMG1.png' = 'palette.png' }
        $result = & $_ -LiteralPath './IMG[1].png'
    }

    It 'is removed by Remove-Item' {
        $result | Remove-Item
        Get-Tree | Should -BeExactly 'IMG1.png'
    }

    It 'is copied, hashed and moved' {
        $null = New-Item -ItemType Directory copied, moved
        $result | Copy-Item -Destination ./copied
        ($result | Get-FileHash).Hash | Should -Be (Get-FileHash "$Everyday/plain.png").Hash
        $result | Move-Item -Destination ./moved
        Get-Tree | Should -BeExactly 'IMG1.png', 'copied/IMG[1].png', 'moved/IMG[1].png'
    }

    It 'is renamed' {
        $result | Rename-Item -NewName new.png
        Get-Tree | Should -BeExactly 'IMG1.png', 'new.png'
    }
}

Describe 'The Path that <_> gives' -ForEach 'Measure-NoiseSigma', 'Get-ImageInfo' {
    BeforeEach {
        Enter-Folder @{ 'IMG[1].png' = 'plain.png'; 'IMG1.png' = 'palette.png'; 'A.png' = 'plain.png' }
        $paths = 'IMG[1].png', 'IMG1.png', 'A.png' | ForEach-Object { Join-Path $PWD $_ }
        $results = & $_ -LiteralPath $paths
        $odd = $results[0].Path
    }

    It 'is a plain string for any other name' { $results[1].Path | Should -BeOfType string }

    It 'is text in CSV, JSON and strings' {
        foreach ($objects in $results, ($results | Select-Object Name, Path)) {
            ($objects | ConvertTo-Csv | ConvertFrom-Csv).Path | Should -BeExactly $paths
            ($objects | ConvertTo-Json | ConvertFrom-Json).Path | Should -BeExactly $paths
        }
        "$odd", ('{0}' -f $odd), ($odd -join ''), ($odd + '') | Should -BeExactly (@($paths[0]) * 4)
    }

    It 'compares, sorts and groups as text' {
        ($odd -eq $paths[0].ToUpper()), ($paths[0] -eq $odd), ($odd -in $paths), ($odd -like '*.png'), ($odd -ne $paths[1]) |
            Should -Not -Contain $false
        @($results | Where-Object Path -EQ $paths[0]).Count | Should -Be 1
        ($results | Sort-Object Path).ForEach({ "$($_.Path)" }) | Should -Be ($paths | Sort-Object)
        @(($results + $results) | Group-Object Path).Count | Should -Be 3
    }

    It 'has the members of a string, and is taken where one is wanted' {
        $results | ForEach-Object { $_.Path.Substring($_.Path.Length - 5) } | Should -BeExactly '].png', '1.png', 'A.png'
        [IO.Path]::GetFileName($odd), (Split-Path $odd -Leaf), (Get-Item -LiteralPath $odd).Name | Should -BeExactly (@('IMG[1].png') * 3)
    }
}
