using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ImpulseDenoise.Display;

/// <summary>What the terminal can draw. It is asked, once, as variables such as TERM say little and do not cross SSH.</summary>
internal sealed record TerminalProbe(bool HasSixel, int CellWidth, int CellHeight)
{
    private const int PatienceMilliseconds = 500;

    private static TerminalProbe? _answer;

    /// <summary>The cell is the VT340's.</summary>
    public static TerminalProbe Plain { get; } = new(HasSixel: false, 10, 20);

    /// <summary>Keys typed ahead would be swallowed with the reply, so the question waits for a time without any.</summary>
    public static TerminalProbe OfConsole() =>
        _answer ?? (Console.IsInputRedirected || Console.IsOutputRedirected || Console.KeyAvailable ? Plain : _answer = Ask());

    private static TerminalProbe Ask()
    {
        // The size of a cell, then the device attributes. Every terminal answers the second, which therefore ends the reply.
        Console.Out.Write("\e[16t\e[c");
        Console.Out.Flush();
        var reply = new StringBuilder();
        var clock = Stopwatch.StartNew();
        while (clock.ElapsedMilliseconds < PatienceMilliseconds && (reply.Length == 0 || reply[reply.Length - 1] != 'c'))
        {
            if (Console.KeyAvailable)
            {
                reply.Append(Console.ReadKey(intercept: true).KeyChar);
            }
            else
            {
                Thread.Sleep(2);
            }
        }

        Match cell = Regex.Match(reply.ToString(), @"\[6;([1-9][0-9]{0,2});([1-9][0-9]{0,2})t");
        int Size(int group) => int.Parse(cell.Groups[group].Value, CultureInfo.InvariantCulture);
        TerminalProbe probe = Plain with { HasSixel = Regex.IsMatch(reply.ToString(), @"\?[0-9;]*;4[;c]") };
        return cell.Success ? probe with { CellWidth = Size(2), CellHeight = Size(1) } : probe;
    }
}
