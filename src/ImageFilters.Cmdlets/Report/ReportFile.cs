using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>
/// A report on its way to the disk. Each picture's layers are stored as it comes, on any thread.
/// Which of them fit is known last, so the page is put together at the end. After a failure the report takes nothing more.
/// </summary>
internal sealed class ReportFile : IDisposable
{
    private readonly Lock gate = new();
    private readonly string id = RandomNumberGenerator.GetHexString(12, lowercase: true);
    private readonly List<ReportRow> rows = [];
    private readonly string target;
    private readonly long maxBytes;
    private readonly bool hasFolder;
    private readonly Shortlist reducedList, fullList;
    private readonly PictureFolder folder;
    private LayerStore? store;

    /// <param name="target">The page's path.</param>
    /// <param name="maxBytes">The page's greatest size.</param>
    /// <param name="hasFolder">Every picture goes in full into a folder beside the page.</param>
    public ReportFile(string target, long maxBytes, bool hasFolder)
    {
        (this.target, this.maxBytes, this.hasFolder) = (target, maxBytes, hasFolder);
        (reducedList, fullList) = (new Shortlist(maxBytes), new Shortlist(maxBytes));
        folder = new PictureFolder(target, id);
    }

    /// <summary>Those that have been added.</summary>
    public ReportRow[] Rows
    {
        get
        {
            lock (gate)
            {
                return [.. rows];
            }
        }
    }

    public bool IsOpen => store is not null;

    public void Open() => Guard(() =>
    {
        string real = Links.Follow(target);
        TemporaryFile.SweepLeftovers(Path.GetDirectoryName(real) ?? real);
        store = new LayerStore(real);
        store.Open();
    });

    public void Add(ReportEntry entry)
    {
        // Encoding is slow, and a run that is being stopped must not wait for it at the lock.
        (bool wantsReduced, bool wantsFull) = Wanted(entry);
        Layer[]? reduced = wantsReduced ? entry.Layers?.Reduced : null, full = wantsFull ? entry.Layers?.Full : null;
        WhileOpen(open =>
        {
            StoredPicture? stored = entry.Layers is not { Thumbnail: var thumbnail } ? null : new StoredPicture(
                open.Add(thumbnail),
                Store(open, reduced, entry.Row, reducedList),
                Store(open, full, entry.Row, fullList));
            rows.Add(entry.Row with { Stored = stored });
        });
    }

    /// <summary>Puts the page in place. It may be written again, with more rows.</summary>
    /// <param name="all">The rows that were added, and those of the sources that gave no picture.</param>
    /// <param name="isComplete">False after a run that was stopped.</param>
    /// <param name="replace">Whether a file at the target may be replaced.</param>
    public void Write(IReadOnlyList<ReportRow> all, bool isComplete, bool replace) => WhileOpen(open =>
    {
        ReportIndex index = IndexOf(all, isComplete);
        long room = maxBytes - ReportPage.Start(index, hasFolder).Length - ReportPage.End.Length;
        ReportRow[] shared = DetailBudget.Share(index.Rows, room);

        using var page = new TemporaryFile(Links.Follow(target));
        page.Content.Write(ReportPage.Start(index with { Rows = shared }, hasFolder));
        open.CopyTo(page.Content, shared.Select(row => row.Thumbnail is null ? null : row.Stored?.Thumbnail).OfType<StoredLayer>());
        open.CopyTo(page.Content, shared.SelectMany(row => row.Layers));
        page.Content.Write(Encoding.UTF8.GetBytes(ReportPage.End));
        page.Flush();
        page.Commit(replace, times: null);
        folder.Commit();
    });

    public void Dispose()
    {
        lock (gate)
        {
            store?.Dispose();
            store = null;
            folder.Dispose();
        }
    }

    private (bool Reduced, bool Full) Wanted(ReportEntry entry)
    {
        lock (gate)
        {
            return hasFolder ? (false, true) : (reducedList.Admits(entry.Row), fullList.Admits(entry.Row));
        }
    }

    private StoredLayer[]? Store(LayerStore open, Layer[]? layers, ReportRow row, Shortlist list)
    {
        if (layers is null)
        {
            return null;
        }

        StoredLayer[] stored = Array.ConvertAll(layers, layer => hasFolder ? open.Add(layer, folder.Add(layer.Preview)) : open.Add(layer));
        list.Add(row, stored.Sum(layer => layer.Cost));
        return stored;
    }

    private ReportIndex IndexOf(IReadOnlyList<ReportRow> all, bool isComplete)
    {
        string common = BatchAccount.CommonFolder(all);
        IEnumerable<ReportRow> named = all.Select(row => row with { Name = (row.Path?[common.Length..] ?? row.Label) + row.Suffix });
        string made = Invariant($"{DateTimeOffset.Now:yyyy-MM-dd HH:mm zzz}"), limit = Invariant($"{maxBytes / 1024.0 / 1024:0.##} MB");
        return new ReportIndex(id, made, Path.TrimEndingDirectorySeparator(common), limit, isComplete, [.. named.OrderBy(row => row.Rank)]);
    }

    private void WhileOpen(Action<LayerStore> work)
    {
        lock (gate)
        {
            if (store is { } open)
            {
                Guard(() => work(open));
            }
        }
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            Dispose();
            throw new CommandException(CommandFault.WriteFailed, $"The report cannot be written: {error.Message}", error);
        }
    }
}
