using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Reads the CSV file of a report's marks, as the page or a spreadsheet has saved it. A path that a spreadsheet might spoil
/// is there twice: under Path, and percent-encoded after "path:", which Report/Page/marks.js writes.
/// </summary>
internal static partial class SkipListFile
{
    /// <summary>What saving in a code page, or reading one as UTF-8, puts for a character that it has lost.</summary>
    private static readonly char[] LostCharacters = ['?', '\uFFFD'];

    /// <summary>The full paths that the file lists.</summary>
    /// <param name="file">The CSV file.</param>
    /// <param name="resolve">Makes a path full.</param>
    public static List<string> Read(string file, Func<string, string> resolve)
    {
        string text = File.ReadAllText(file);
        Match header = Header().Match(text);

        // A lone column has no separator, and Excel then leaves the commas of a name unquoted in some countries.
        string separator = header.Groups["separator"] is { Success: true } found ? found.Value : "\t";
        using var parser = new TextFieldParser(new StringReader(text[header.Index..])) { Delimiters = [separator] };
        try
        {
            int column = Array.FindIndex(parser.ReadFields() ?? [], name => name.Equals("Path", StringComparison.OrdinalIgnoreCase));
            if (column < 0)
            {
                throw new CommandException(CommandFault.InvalidInput, "It has no column named Path. Give the file that a report saves.");
            }

            List<string> paths = [];
            while (parser.ReadFields() is { } cells)
            {
                if (PathIn(cells, column, resolve) is { } path)
                {
                    paths.Add(path);
                }
            }

            return paths;
        }
        catch (MalformedLineException error)
        {
            throw new CommandException(CommandFault.InvalidInput, $"The quotes of this line do not match: {parser.ErrorLine}", error);
        }
    }

    /// <summary>Null for an empty row.</summary>
    private static string? PathIn(string[] cells, int column, Func<string, string> resolve)
    {
        // An Excel that expects other separators puts a whole line into one cell, so the encoded path is sought in all.
        Match encoded = EncodedPath().Match(string.Join(',', cells));
        string? exact = encoded.Success ? Uri.UnescapeDataString(encoded.Value) : null;
        string written = FormulaGuard().Replace(cells.ElementAtOrDefault(column) ?? "", "");
        if (written.Length == 0 || Path.Exists(exact))
        {
            return exact;
        }

        string path = resolve(written);
        if (!Path.Exists(path) && written.AsSpan().ContainsAny(LostCharacters))
        {
            return exact ?? throw new CommandException(
                CommandFault.InvalidInput,
                $"The path '{written}' has lost characters. Save the list as \"CSV UTF-8\", or save the report's marks again.");
        }

        return path;
    }

    /// <summary>The first line that has a cell with the word Path, and the separator beside that. A title may stand above it.</summary>
    [GeneratedRegex(
        """(?<=^|[\r\n])([^\r\n]*(?<separator>[,;\t]))? *"?Path"? *((?<separator>[,;\t])|[\r\n]|\z)""",
        RegexOptions.IgnoreCase)]
    private static partial Regex Header();

    [GeneratedRegex("(?<=(^|,)path:)[^,]+", RegexOptions.RightToLeft)]
    private static partial Regex EncodedPath();

    /// <summary>The apostrophe that keeps a spreadsheet from taking a cell for a formula.</summary>
    [GeneratedRegex("^'(?=[-=+@])")]
    private static partial Regex FormulaGuard();
}
