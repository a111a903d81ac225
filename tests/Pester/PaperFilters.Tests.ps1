BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'Parameters that do not go together' {
    It '<Command> refuses <Parameters.Keys> as <Parameters.Values>' -ForEach @(
        @{ Command = 'Invoke-ClassicFilter'; Parameters = @{ Method = 'Fnrm'; Radius = 2 } }
        @{ Command = 'Invoke-ClassicFilter'; Parameters = @{ Method = 'Diffusion'; Sigma = 5 } }
        @{ Command = 'ConvertTo-EdgeMap'; Parameters = @{ Method = 'Canny'; Threshold = 20 } }
        @{ Command = 'Invoke-ClassicFilter'; Parameters = @{ Method = 'Mean'; Amount = 1 } }
        @{ Command = 'Invoke-ClassicFilter'; Parameters = @{ Method = 'Unsharp'; Level = 0.5 } }
        @{ Command = 'Invoke-ClassicFilter'; Parameters = @{ Method = 'Lum'; Radius = 1.5 } }
        @{ Command = 'Resize-BestNeighbor'; Parameters = @{ Interpolation = 'Nedi'; Factor = 3 } }
        @{ Command = 'Resize-BestNeighbor'; Parameters = @{ Interpolation = 'Icbi'; Grid = 'Center' } }
        @{ Command = 'Resize-BestNeighbor'; Parameters = @{ Interpolation = 'Learned'; Factor = 5 } }
    ) {
        { & $Command "$Everyday/plain.png" @Parameters } | Should -Throw -ErrorId 'InvalidParameter,*'
    }
}

Describe 'Measure-ImageQuality -BrisqueModel' {
    It 'scores with the released model' -Skip:(-not $env:IMAGEFILTERS_CORPUS) {
        $score = (Measure-ImageQuality (Get-CorpusPath 'metric-calibration/I03-dist.png') -BrisqueModel (Get-CorpusPath 'brisque')).Brisque
        [Math]::Abs($score - 94.642) | Should -BeLessThan 0.02
    }

    It 'stops for a model that is missing or damaged' {
        Enter-Folder
        { Measure-ImageQuality "$Everyday/plain.png" -BrisqueModel . } | Should -Throw -ErrorId 'InvalidParameter,*' -ExpectedMessage '*allrange*'
        'x', '-1 1', '1 0 many' | Set-Content allrange, allmodel
        { Measure-ImageQuality "$Everyday/plain.png" -BrisqueModel . } | Should -Throw -ErrorId 'DamagedModel,*' -ExpectedMessage '*allrange, line 3*'
    }
}
