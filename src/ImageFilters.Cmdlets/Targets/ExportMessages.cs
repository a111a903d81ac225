namespace ImageFilters.Cmdlets;

/// <summary>What exports to files and to bytes say alike. A target is given as the words that start a sentence about it.</summary>
internal static class ExportMessages
{
    public const string SourceIsGone = "The source of this result is gone. The result is left as it is.";

    /// <summary>Below this, blocks and false colours cost more than the same bytes lose at a smaller size.</summary>
    private const int PoorQuality = 30;

    public static void TellOfEncoding(this IMessages messages, string source, string target, WriteRequest request)
    {
        if (request.ChosenQuality is < PoorQuality and var poor && poor != request.Quality)
        {
            string advice = request.MetadataAdvice ?? "It would look better if you shrank it first with Set-ImageSize.";
            messages.Warn(source, $"{target} fits -MaxBytes only at quality {poor}. {advice}");
        }
        else if (request.ChosenQuality is { } quality)
        {
            messages.Note(source, $"{target} fits at quality {quality}.");
        }

        if (request.Dropped.Count > 0)
        {
            messages.Warn(source, $"{target} is written without {StepWords.List([.. request.Dropped.Distinct()])}.");
        }

        foreach (string warning in request.Warnings.Distinct())
        {
            messages.Warn(source, warning);
        }
    }

    public static void TellOfResultThere(this IMessages messages, Claim claim) =>
        messages.Note(claim.Source, $"Skipped, since '{claim.Target}' is its result already.");

    /// <summary>A result is not written, since a page or a source of it has failed.</summary>
    public static void GiveUp(this IMessages messages, Ledger ledger, ExportResult result, Shortfall failed)
    {
        string cause = $"{result.Subject} is not written, since it would get {failed.Share}.";
        string name = Path.GetFileName(failed.Source.Label);
        ledger.Fail(result, new Failure(nameof(CommandFault.PagesMissing), $"{result.Subject} is not written, since '{name}' has failed."));
        if (result.IsCombined)
        {
            var error = new CommandException(CommandFault.PagesMissing, $"{cause} Replace or remove this source, and run again.");
            messages.Fail(failed.Source.Label, error);
        }
        else
        {
            // The source has had its error.
            messages.Warn(failed.Source.Label, cause);
        }
    }

    public static void TellOfShortfalls(this IMessages messages, ExportResult result, Shortfall[] shortfalls)
    {
        foreach (Shortfall shortfall in shortfalls)
        {
            messages.Warn(shortfall.Source.Label, $"{result.Subject} gets {shortfall.Share}.");
        }
    }

    public static void TellOfKeptOriginal(this IMessages messages, WriteJob job)
    {
        if (job.KeptOriginal is null)
        {
            return;
        }

        (string source, string kept) = (job.Claim.Source, $"so the old one is kept as '{job.KeptOriginal}'.");
        if (job.GoneSource is { } gone)
        {
            messages.Warn(job.Claim.Target, $"The new file lacks the pages of '{gone}', which is gone, {kept}");
        }
        else if (job.Replaced is null)
        {
            messages.Warn(source, $"The file that was at '{job.Claim.Target}' may be an original, {kept}");
        }
        else if (job.Request.LostContent.Count > 0)
        {
            messages.Warn(source, $"The new file lacks {StepWords.List([.. job.Request.LostContent.Distinct()])}, {kept}");
        }
        else
        {
            string lost = job.Replaced.IsSplit ? "what lay around the prints or papers" : "the blank pages";
            messages.Note(source, $"The new file lacks {lost}, {kept}");
        }
    }

    /// <summary>A page that this very run has found gone from its source gets a warning, and older news only a note.</summary>
    public static void TellOfOrphans(this IMessages messages, Run run)
    {
        foreach (string orphan in run.Ledger.Orphans)
        {
            messages.Note(orphan, SourceIsGone);
        }

        foreach (LedgerEntry entry in run.Ledger.Orphans.Count > 0 ? run.Ledger.Entries : [])
        {
            if (entry is { Origin: FileOrigin { Resumed: { } earlier } origin, Outcome: not SourceOutcome.Skipped }
                && (entry.Results.FirstOrDefault()?.UnnumberedTarget ?? run.Namer?.Predict(origin)) is { } target
                && earlier.RecordOf(target, origin) is { IsComplete: true, Outdated: { } outdated })
            {
                foreach (string file in outdated.Select(earlier.Stored.FullPath).Where(File.Exists))
                {
                    messages.Warn(entry.Label, $"It no longer has the page that '{file}' was made from. That file is left as it is.");
                }
            }
        }
    }
}
