using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Reporting;

/// <summary>
/// The commands that act on a saved review. Each proposed repair must go where its run would have put it, which is read from the rows
/// themselves, as they may come from a CSV file or from several runs. Files that need the same command form a group.
/// </summary>
internal sealed class NextSteps
{
    private const string Review = "Import-Csv review.csv";

    // A survey names no destination, so its repairs go to a new folder of this name, in the current one.
    private const string SurveyDestination = "clean";

    private static readonly char[] Separators = ['/', '\\'];

    private readonly Dictionary<RepairRow, int> _groups = [];
    private readonly List<string> _commands = [];

    public NextSteps(IReadOnlyList<RepairRow> rows)
    {
        string surveyed = CommonFolder([.. rows.Where(row => row.Destination.Length == 0 && row.Path.Length > 0).Select(row => row.Path)]);

        // Files from several folders in one can only have been piped in without -SourceRoot.
        HashSet<string> flattened = [.. rows.GroupBy(row => FolderOf(row.Destination))
            .Where(same => same.Select(row => FolderOf(row.Path)).Distinct().Count() > 1)
            .Select(same => same.Key)];
        foreach (RepairRow row in rows.Where(row => row.IsRepaired || row.IsInDoubt || row.IsNoisy))
        {
            string command = row.IsRepaired
                ? "Undo-ImageRepair"
                : $"Repair-Image -IncludeSuspected {Target(row, surveyed, flattened)}";
            command += row.Log.Length == 0 ? "" : $" -LogPath {ShellText.Quoted(row.Log)}";
            if (!_commands.Contains(command))
            {
                _commands.Add(command);
            }

            _groups[row] = _commands.IndexOf(command) + 1;
        }
    }

    public IEnumerable<string> Undoing => Lines("Undo-");

    public IEnumerable<string> Repairing => Lines("Repair-");

    public int GroupOf(RepairRow row) => _groups[row];

    private static string Target(RepairRow row, string surveyed, HashSet<string> flattened)
    {
        if (row.Destination.Length == 0)
        {
            return $"{(surveyed.Length == 0 ? "" : $"-SourceRoot {ShellText.Quoted(surveyed)} ")}-Destination {SurveyDestination}";
        }

        if (row.IsInPlace)
        {
            return "-InPlace -Backup";
        }

        (string name, string output) = (NameOf(row.Path), NameOf(row.Destination));
        ImageFormat? format = name == output ? null : FormatTable.FormatOfName(output);
        if (name != output && (format is null || output != FormatTable.StemOf(name) + FormatTable.ExtensionOf(format.Value)))
        {
            return $"-Destination {ShellText.Quoted(row.Destination)} -Force";
        }

        (string root, string destination) = (FolderOf(row.Path), FolderOf(row.Destination));
        bool isFlat = flattened.Contains(destination) || root.Length == 0;
        while (!isFlat && NameOf(root) == NameOf(destination) && NameOf(root).Length > 0 && FolderOf(root).Length > 0)
        {
            (root, destination) = (FolderOf(root), FolderOf(destination));
        }

        return $"{(isFlat ? "" : $"-SourceRoot {ShellText.Quoted(root)} ")}"
            + $"-Destination {ShellText.Quoted(destination.Length == 0 ? "." : destination)}"
            + $"{(format is null ? "" : $" -Format {format}")} -Force";
    }

    // Rows may come from another system, so its separator is told from the path.
    private static int LastSeparator(string path) => path.StartsWith("/", StringComparison.Ordinal)
        ? path.LastIndexOf('/')
        : path.LastIndexOfAny(Separators);

    private static string NameOf(string path) => path.Substring(LastSeparator(path) + 1);

    // A root keeps its separator, without which it would name another folder.
    private static string FolderOf(string path) => LastSeparator(path) switch
    {
        < 0 => "",
        0 => path.Substring(0, 1),
        int end => path.Substring(0, path[end - 1] == ':' ? end + 1 : end),
    };

    private static string CommonFolder(string[] paths)
    {
        static bool Holds(string folder, string path) => path.Length > folder.Length
            && path.StartsWith(folder, StringComparison.Ordinal)
            && (Separators.Contains(path[folder.Length]) || Separators.Contains(folder[folder.Length - 1]));

        string common = paths.Length == 0 ? "" : FolderOf(paths[0]);
        foreach (string path in paths)
        {
            while (common.Length > 0 && !Holds(common, path))
            {
                common = FolderOf(common) == common ? "" : FolderOf(common);
            }
        }

        return common;
    }

    private IEnumerable<string> Lines(string verb)
    {
        string[] commands = [.. _commands.Where(command => command.StartsWith(verb, StringComparison.Ordinal))];
        return commands.Select(command => commands.Length == 1
            ? $"{Review} | {command}"
            : $"{Review} | Where-Object {ReviewCsv.Group} -eq {_commands.IndexOf(command) + 1} | {command}");
    }
}
