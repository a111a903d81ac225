BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $promised, $actual = (Get-Content "$Repository/tests/contract.txt"), (& "$Repository/tools/Get-Contract.ps1")
}

Describe 'The command contract' {
    It 'keeps everything that was promised' {
        $promised | Where-Object { $_ -cnotin $actual } | Should -BeNullOrEmpty -Because 'released scripts rely on it'
    }

    It 'lists everything that there is' {
        $actual | Where-Object { $_ -cnotin $promised } | Should -BeNullOrEmpty -Because 'what is new belongs in tests/contract.txt, from tools/Get-Contract.ps1'
    }

    It 'has each error id in the docs' {
        $page = -join (Get-Content -Raw "$Repository/docs/files.md", "$Repository/docs/formats.md")
        $ids = $actual -match '^Error id ' -replace '^Error id '
        $ids | Should -Contain 'WriteFailed'
        $ids | Where-Object { -not $page.Contains("``$_``") } | Should -BeNullOrEmpty
    }

    It 'has one version for the manifests and the binaries' {
        foreach ($file in @($Manifest) + (Get-CompanionName).ForEach({ "$Repository/$_/$_.psd1" })) {
            (Import-PowerShellDataFile $file).ModuleVersion | Should -Be ([ImageFilters.RasterImage].Assembly.GetName().Version.ToString(3))
        }
    }
}
