# Fails if any line of C# is wider than .editorconfig allows, which dotnet format does not check.

. "$PSScriptRoot/Common.ps1"

$limit = [int](Select-String -LiteralPath "$Root/.editorconfig" -Pattern '^max_line_length = (\d+)').Matches[0].Groups[1].Value
$long = @(Get-ChildItem -LiteralPath $Root -Directory |
        Where-Object Name -NotIn artifacts, bin |
        Get-ChildItem -Recurse -Filter *.cs |
        Select-String -Pattern "^.{$($limit + 1)}")
$long | ForEach-Object { "$([IO.Path]::GetRelativePath($Root, $_.Path)):$($_.LineNumber): $($_.Line.Length) columns" }
if ($long) { throw "$($long.Count) line(s) of C# are wider than $limit columns." }
