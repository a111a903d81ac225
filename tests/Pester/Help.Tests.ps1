BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $commands = (Get-Command -Module ImageFilters).Name
    $examples = foreach ($command in $commands) {
        (Get-Help $command).examples.example | ForEach-Object { @{ Command = $command; Title = $_.title; Code = $_.code } }
    }
    $examples += foreach ($section in (Get-Content -Raw "$Repository/docs/recipes.md") -split '(?m)^## ') {
        [regex]::Matches($section, '(?s)```powershell\n(.*?)```') | ForEach-Object { @{ Command = 'the recipes'; Title = $section.Split("`n")[0]; Code = $_.Groups[1].Value } }
    }
}
BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Help' {
    It 'describes <_>, with each parameter and an example' -ForEach $commands {
        $help = Get-Help $_ -Full
        $help.description.Text | Should -Not -BeNullOrEmpty
        (Get-Command $_).OutputType | Should -Not -BeNullOrEmpty
        @($help.examples.example).Count | Should -BeGreaterThan 0
        $own = (Get-Command $_).Parameters.Keys | Where-Object { $_ -notin [Management.Automation.Cmdlet]::CommonParameters + [Management.Automation.Cmdlet]::OptionalCommonParameters }
        ($help.parameters.parameter | Where-Object { $_.description.Text }).name | Sort-Object | Should -Be ($own | Sort-Object)
    }

    It 'has a working example for <Command>: <Title>' -ForEach $examples {
        Enter-ExampleFolder
        $before = Get-ChildItem -Recurse -File | Get-FileHash | ForEach-Object Hash
        $output = & { $ErrorActionPreference = 'Stop'; & ([scriptblock]::Create($Code)) } 3>&1 4>$null
        $output | Where-Object { $_ -is [Management.Automation.WarningRecord] } | Should -BeNullOrEmpty
        $changed = Compare-Object $before (Get-ChildItem -Recurse -File | Get-FileHash | ForEach-Object Hash)
        @($output).Count + @($changed).Count | Should -BeGreaterThan 0 -Because 'an example shows or writes something'
    }
}
