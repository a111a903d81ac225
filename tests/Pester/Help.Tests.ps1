BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $commands = (Get-Command -Module ImageFilters).Name
    $examples = foreach ($command in $commands) {
        (Get-Help $command).examples.example | ForEach-Object { @{ Command = $command; Title = $_.title; Code = $_.code } }
    }
    $sections = Get-Item "$Repository/README.md", "$Repository/docs/*.md" -Exclude remoting.md | ForEach-Object { (Get-Content -Raw $_) -split '(?m)^## ' }
    $examples += foreach ($section in $sections) {
        [regex]::Matches($section, '(?s)```powershell\n(.*?)```') | ForEach-Object { @{ Command = 'the docs'; Title = $section.Split("`n")[0]; Code = $_.Groups[1].Value } }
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

    It 'names every command in about_ImageFilters' {
        $topic = Get-Content -Raw "$Repository/module/about_ImageFilters.help.txt"
        (Get-Command -Module ImageFilters).Name | Where-Object { $topic -cnotmatch "(?m)^    $_  " } | Should -BeNullOrEmpty
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Repair-Image -Effort F'; Expected = 'Fast' }
        @{ Line = 'Export-Image -Format W'; Expected = 'Webp' }
        @{ Line = 'Export-Image -Background bla'; Expected = 'Black', 'BlanchedAlmond' }
        @{ Line = 'Measure-NoiseSigma . | Where-Object Si'; Expected = 'Sigma' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }

    It 'has a Pester recipe that passes on restored pictures, and fails on noisy ones' -ForEach @(@{ Code = ($examples | Where-Object Code -like '*Describe*').Code }) {
        Enter-Folder
        Add-ImageNoise "$Samples/chelsea.png" -Sigma 10 -Seed 1 | Export-Image -Destination photos
        Set-Content Photos.Tests.ps1 $Code
        Invoke-InNewProcess -Arguments $Manifest, (Get-Module Pester).Path.Replace('.psm1', '.psd1') {
            Import-Module $args
            foreach ($step in 'Repair-Image', 'Import-Image') {
                & $step photos | Export-Image -Destination restored -Force
                $run = Invoke-Pester Photos.Tests.ps1 -PassThru -Output None
                "$($run.PassedCount) of $($run.TotalCount)"
            }
        } | Should -Be '2 of 2', '1 of 2'
    }

    It 'has a working example for <Command>: <Title>' -ForEach ($examples | Where-Object Code -notlike '*Describe*') {
        Enter-ExampleFolder
        $before = Get-ChildItem -Recurse -File | Get-FileHash | ForEach-Object Hash
        $output = & { Set-StrictMode -Version Latest; $ErrorActionPreference = 'Stop'; & ([scriptblock]::Create($Code)) } 3>&1 4>$null
        $output | Where-Object { $_ -is [Management.Automation.WarningRecord] } | Should -BeNullOrEmpty
        $changed = Compare-Object $before (Get-ChildItem -Recurse -File | Get-FileHash | ForEach-Object Hash)
        @($output).Count + @($changed).Count | Should -BeGreaterThan 0 -Because 'an example shows or writes something'
    }
}
