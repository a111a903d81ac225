using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>
/// The folder beside a page, which holds its pictures in full. Its name is the one that browsers give, so Explorer moves it with the page.
/// The files end in .thm, as a camera's previews do, so that no later run takes them for sources.
/// </summary>
/// <param name="page">The page's path.</param>
/// <param name="reportId">Starts each name, so that an earlier page never shows this one's pictures.</param>
internal sealed partial class PictureFolder(string page, string reportId) : IDisposable
{
    private readonly string folder = Path.ChangeExtension(page, null) + "_files";
    private readonly List<TemporaryFile> files = [];
    private int committed;

    /// <summary>Gives the file's address, relative to the page.</summary>
    public string Add(Preview preview)
    {
        if (files.Count == 0)
        {
            TemporaryFile.SweepLeftovers(folder);
        }

        string name = Invariant($"{Path.GetFileName(page)}-{reportId}-{files.Count + 1}.thm");
        files.Add(new TemporaryFile(Path.Join(folder, name), permissionsFrom: page));
        files[^1].Content.Write(preview.Bytes);
        files[^1].Flush();
        return $"{Uri.EscapeDataString(Path.GetFileName(folder))}/{Uri.EscapeDataString(name)}";
    }

    /// <summary>Puts the files in place once their page is, and deletes those of the page that it has replaced.</summary>
    public void Commit()
    {
        for (; committed < files.Count; committed++)
        {
            files[committed].Commit(replace: false, times: null);
        }

        foreach (string file in Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
        {
            GroupCollection name = OwnName().Match(Path.GetFileName(file)).Groups;
            if (name["page"].Value == Path.GetFileName(page) && name["report"].Value != reportId)
            {
                File.Delete(file);
            }
        }
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    [GeneratedRegex(@"^(?<page>.+)-(?<report>[0-9a-f]{12})-\d+\.thm$")]
    private static partial Regex OwnName();
}
