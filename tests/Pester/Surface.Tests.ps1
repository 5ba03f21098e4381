BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # Everything that a script can depend on, a line each.
    function Get-Surface {
        $commands = Get-Command -Module ImpulseDenoise
        foreach ($command in $commands) {
            foreach ($parameter in $command.Parameters.Values.Where{ $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }) {
                $type = [Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType
                $sets = $parameter.ParameterSets.Values
                @(
                    "$command -$($parameter.Name) [$($type.Name)]"
                    $sets.Where{ $_.Position -ge 0 }.ForEach{ "position=$($_.Position)" }
                    if ($sets.IsMandatory -contains $true) { 'mandatory' }
                    if ($sets.ValueFromPipeline -contains $true) { 'piped' }
                    $parameter.ParameterSets.Keys -ne '__AllParameterSets' | Sort-Object | ForEach-Object { "set=$_" }
                    $parameter.Aliases.ForEach{ "alias=$_" }
                    $parameter.Attributes.Where{ $_ -is [ValidateSet] }.ForEach{ $_.ValidValues -join '|' }
                ) -join ' '
            }
            $command.OutputType.ForEach{ "$command gives $($_.Name)" }
        }

        foreach ($type in $commands.OutputType.Type | Where-Object Namespace -Like ImpulseDenoise*) {
            foreach ($property in $type.GetProperties('Public, Instance')) {
                "$type.$($property.Name) [$(([Nullable]::GetUnderlyingType($property.PropertyType) ?? $property.PropertyType).Name)]"
            }
        }

        foreach ($method in Get-DenoiseMethod) {
            "method $method = $($method.Detector) + $($method.Restorer)"
            $method.Parameters.ForEach{ "method $method takes $($_.Name)" }
        }

        (Get-ErrorIdName).ForEach{ "error $_" }
    }

    # A parameter may gain values at the end of its list, and change in no other way.
    function Test-Kept([string] $Line, [string[]] $Current) {
        $Line -cin $Current -or $Current.Where{ $_.StartsWith("$Line|", 'Ordinal') }.Count -gt 0
    }
}

Describe 'The public surface' {
    It 'is what Surface.txt records' {
        $current = Get-Surface | Sort-Object -Unique
        $recorded = Get-Content "$PSScriptRoot/Surface.txt"
        $current | Set-Content "$ProjectRoot/artifacts/Surface.txt"

        $recorded | Where-Object { -not (Test-Kept $_ $current) } | Should -BeNullOrEmpty -Because 'released scripts depend on it'
        $current | Where-Object { $_ -cnotin $recorded } |
            Should -BeNullOrEmpty -Because 'an addition is for ever; if it is meant, append its line from artifacts/Surface.txt'
    }

    It 'counts <Now> as keeping Get-X -Y [Kind] A|B: <Kept>' -ForEach @(
        @{ Now = 'Get-X -Y [Kind] A|B|C'; Kept = $true }
        @{ Now = 'Get-X -Y [Kind] A|C'; Kept = $false }
        @{ Now = 'Get-X -Y [Kind] mandatory A|B|C'; Kept = $false }
        @{ Now = 'Get-X -Z [Kind] A|B'; Kept = $false }
    ) {
        Test-Kept 'Get-X -Y [Kind] A|B' $Now | Should -Be $Kept
    }
}
