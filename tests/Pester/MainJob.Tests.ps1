BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    Enter-Folder
    & "$Repository/tools/platforms/Invoke-MainJob.ps1" -Destination $PWD
}
AfterAll { Set-Location $Repository }

Describe 'The main job' {
    It 'mirrors the tree, and takes most of the noise out' {
        Get-Tree restored | Should -Be 'colour.png', 'phone.jpg', 'sub/pages.tif'
        $before, $after = (Measure-NoiseSigma photos/colour.png, restored/colour.png).Sigma
        $after | Should -BeLessThan ($before / 2)
    }

    # TestPlatforms names the results of the machine that it runs on.
    It 'gives the pictures that another processor gives' -Skip:(-not $env:IMAGEFILTERS_EXPECTED) {
        $scores = Import-Image restored -Recurse | Measure-ImageQuality -Reference "$env:IMAGEFILTERS_EXPECTED/restored"
        $scores.Count | Should -Be 5
        $scores.Psnr | Should -BeGreaterThan 50
    }
}
