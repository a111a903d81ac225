namespace ImageFilters.Cmdlets;

/// <summary>The last step of a write: it makes sure that nothing is lost, gives the file its name, and tells the ledger. It runs on any thread.</summary>
internal sealed class FileCommitter(Run run, LedgerKeeper keeper)
{
    /// <summary>True if a source's file holds the bytes that were read from it.</summary>
    public static bool IsAsRead(SourceOrigin origin) => ImageLoader.Identify(origin).ContentHash == origin.ContentHash;

    /// <summary>Looks at a file that is complete, and not yet closed.</summary>
    public static void Inspect(WriteJob job, TemporaryFile file)
    {
        job.Result.Length = file.Content.Length;
        job.Result.AddEncoding(job.Request);
        bool mayStay = job.Refusal is not null || job.Thumbprint is not null || (job.Claim.IsHeld && job.Request.IsBesideSource);
        if (mayStay && new FileInfo(job.Claim.Canonical.Path) is { Exists: true } target)
        {
            job.HasSameBytes = target.Length == file.Content.Length && HashOf(target) == HashOf(file.Content);
        }
    }

    public void Commit(WriteJob job, TemporaryFile file)
    {
        if (job.Refusal is { } refusal)
        {
            Leave(job.HasSameBytes ? job.Result : throw refusal, isConfirmed: true);
            return;
        }

        string target = Links.Follow(job.Claim.Target);
        if (job is { Claim.Exists: true, Replaced.Origin: { } source } && WasEdited(source, target))
        {
            const string Edited = "It was changed after it had been read, so it is left as it is. Run the command again.";
            throw new CommandException(CommandFault.SourceChanged, Edited);
        }

        // A warning would come too late.
        if (job.Claim.Exists && (LosesContent(job) || MayBeOriginal(job)))
        {
            job.KeptOriginal = KeptOriginal.Make(target);
        }

        file.Commit(job.Claim.Exists, job.Times);
        if (job.Replaced?.Origin is { } replaced)
        {
            HomeOf(replaced).Replacement = FileStamp.Of(target);
        }

        run.Ledger.Complete(job.Result);
        keeper.Keep(job.Result, isInPlace: job.Replaced is not null);
    }

    /// <summary>A result whose target stays as it is.</summary>
    /// <param name="result">Nothing is written for it.</param>
    /// <param name="isConfirmed">The target is known to be this result, and is not just in the way.</param>
    public void Leave(ExportResult result, bool isConfirmed)
    {
        result.WasThere = true;
        run.Ledger.Complete(result);
        if (isConfirmed)
        {
            result.Length = FileStamp.Of(result.Target ?? "").Length;
            keeper.Keep(result);
        }
    }

    /// <summary>A source that is its own result, since it needed nothing.</summary>
    public void LeaveUntouched(ExportResult result)
    {
        result.Length = result.SourceLength ?? 0;
        run.Ledger.Complete(result);
        keeper.Keep(result, isInPlace: true, isUntouched: true);
    }

    private static bool LosesContent(WriteJob job) => job.GoneSource is not null
        || (job.Replaced is { } source && (job.Request.LostContent.Count > 0 || source.IsSplit || source.Count(PageOutcome.Blank) > 0));

    private static ulong HashOf(FileInfo file)
    {
        using Stream content = ImageLoader.Open(file);
        return ImageReader.HashOf(content);
    }

    private static ulong HashOf(Stream content)
    {
        content.Position = 0;
        return ImageReader.HashOf(content);
    }

    /// <summary>A picture that is kept in a variable may replace what an earlier export has made of it.</summary>
    private bool WasEdited(SourceOrigin source, string file) => !IsAsRead(source) && HomeOf(source).Replacement != FileStamp.Of(file);

    private LedgerEntry HomeOf(SourceOrigin source) => (source.Ledger ?? run.Ledger).Enter(source);

    /// <summary>
    /// Another picture is always kept. The same picture may be the source's master, if it is older or lies among the sources.
    /// That is kept once: what is there afterwards is a result.
    /// </summary>
    private bool MayBeOriginal(WriteJob job)
    {
        if (job is not { Thumbprint: { } result, HasSameBytes: false, Claim: { Origin: { } origin, Target: var target } }
            || !run.Files.CannotTell(target, origin))
        {
            return false;
        }

        try
        {
            RasterImage old = ImageLoader.ReadAgain(origin.Sibling(target), job.Request.Cancellation);
            bool mayBeMaster = run.Files.IsAmongSources(target, origin) || origin.Stamp.IsNewerThan(FileStamp.Of(target));
            return !result.Resembles(new Thumbprint(old))
                || (mayBeMaster && !ImageLoader.IsMarkedBeside(target) && !File.Exists(target + KeptOriginal.Ending));
        }
        catch (ImageException)
        {
            // What is no picture is no source.
            return false;
        }
    }
}
