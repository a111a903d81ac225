BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $numbers = foreach ($command in Get-Command -Module ImageFilters) {
        foreach ($parameter in $command.Parameters.Values | Where-Object Name -notin ([Management.Automation.Cmdlet]::CommonParameters)) {
            $type = [Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType
            if ($type -in [int], [long], [double]) { @{ Command = $command.Name; Name = $parameter.Name; Type = $type } }
        }
    }
}

BeforeAll { . "$PSScriptRoot/Support.ps1" }

Describe 'A number as people type it' {
    It 'is refused with a comma by <Command> -<Name>' -ForEach $numbers {
        foreach ($value in '1,5', (1, 5)) {
            $given = @{ $Name = $value }
            { & $Command @given } | Should -Throw "*The comma in '1,5' is ambiguous*"
        }
    }

    It 'is refused as a fraction by <Command> -<Name>' -ForEach ($numbers | Where-Object Type -eq ([int])) {
        $given = @{ $Name = 2.5 }
        { & $Command @given } | Should -Throw '*whole number, and 2.5 is a fraction*'
    }

    It 'is refused in a list' {
        { Edit-Image "$Everyday/deep.png" -Crop 0, 0, 0.5, 1 } | Should -Throw '*0.5 is a fraction*'
        { Edit-Image "$Everyday/deep.png" -Crop '0,0,5,5' } | Should -Throw '*without quotes*'
    }

    It 'is taken as text with a point, and with a unit' {
        $image = Import-Image "$Everyday/deep.png"
        ($image | Set-ImageSize -Scale '0.5').Width | Should -Be ($image.Width / 2)
        ($image | Export-Image -AsByteArray -Format Jpeg -MaxBytes 0.3MB).Length | Should -BeLessThan 0.3MB
    }
}
