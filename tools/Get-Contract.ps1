# Lists what the docs and the help let a script rely on, one fact a line. tests/contract.txt holds the promised list.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../ImageFilters.psd1"

function Format-Type([type] $Type) {
    $plain = [Nullable]::GetUnderlyingType($Type)
    $plain ? "$(Format-Type $plain)?" : $Type.ToString()
}

function Get-ParameterFacts([Management.Automation.ParameterMetadata] $Parameter) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    "is $(Format-Type $Parameter.ParameterType)"
    $Parameter.Aliases.ForEach({ "has the alias $_" })
    if ($type.IsEnum) { $type.GetEnumNames().ForEach({ "takes $_" }) }
    foreach ($attribute in $Parameter.Attributes) {
        if ($attribute -is [ValidateSet]) { $attribute.ValidValues.ForEach({ "takes $_" }) }
        if ($attribute -is [ValidateRange]) { "takes $($attribute.MinRange) to $($attribute.MaxRange)" }
        if ($attribute -is [SupportsWildcards]) { 'takes wildcards' }
        if ($attribute -is [Parameter]) {
            if ($attribute.Mandatory) { 'is mandatory' }
            if ($attribute.Position -ge 0) { "is at position $($attribute.Position)" }
            if ($attribute.ValueFromPipeline) { 'takes the pipeline' }
        }
    }
}

$commands = Get-Command -Module ImageFilters
[string[]] $facts = @(
    foreach ($command in $commands) {
        $command.OutputType.ForEach({ "$command emits $($_.Name)" })
        foreach ($parameter in $command.Parameters.Values | Where-Object Name -notin ([Management.Automation.Cmdlet]::CommonParameters)) {
            (Get-ParameterFacts $parameter).ForEach({ "$command -$($parameter.Name) $_" })
        }
    }
    foreach ($type in $commands.OutputType.Type | Where-Object Namespace -eq ImageFilters | Select-Object -Unique) {
        $type.GetProperties().ForEach({ "$type has $($_.Name), $(Format-Type $_.PropertyType)" })
    }
    $commandFaults = $commands[0].ImplementingType.Assembly.GetType('ImageFilters.Cmdlets.CommandFault', $true)
    ([ImageFilters.ImageFault].GetEnumNames() + $commandFaults.GetEnumNames()).ForEach({ "Error id $_" })
)
[Array]::Sort($facts, [StringComparer]::Ordinal)
$facts
