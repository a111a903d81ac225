namespace ImageFilters.Cmdlets;

/// <summary>Decides, once a file of several pages has all that will come, whether it may get its name.</summary>
internal sealed class PagedFileCheck(Run run, WhenTargetExists whenExists, IMessages messages)
{
    public static CommandException WouldLosePages(int count, int expected) =>
        new(CommandFault.PagesMissing,
            $"Replacing it with {count} of its {expected} pages or frames would lose the rest. Write to another file.");

    /// <summary>False if the file is given up. It has then had its error, and the ledger knows.</summary>
    public bool Passes(PagedFile file, WriteJob job)
    {
        (ExportResult result, Claim claim) = (job.Result, job.Claim);
        Shortfall[] shortfalls = file.IsExtract ? [] : Shortfall.Of(result, run.Ledger, isOnlyResult: run.OnlyTarget is not null);
        LedgerEntry? own = result.Sources.FirstOrDefault(source =>
            source.Origin is FileOrigin origin && run.Paths.File(origin.File) == claim.Canonical);
        if (shortfalls is [{ Cause: ShortfallCause.Failed } failed, ..])
        {
            messages.GiveUp(run.Ledger, result, failed);
            return false;
        }

        if (claim.Exists && LossInReplacing(job, own) is { } loss)
        {
            run.Ledger.Fail(result, Errors.Describe(loss));
            messages.Fail(own?.Label ?? claim.Source, loss);
            return false;
        }

        if (own is not null)
        {
            TakeAsInPlace(job, own);
        }
        else if (result.IsCombined && claim is { Exists: true, Origin.Resumed: { } earlier } && earlier.Holds(claim.Target))
        {
            JudgeCombined(job, earlier, isComplete: shortfalls.Length == 0);
        }

        if (shortfalls is [var first, ..] && claim.Exists)
        {
            string name = Path.GetFileName(first.Source.Label);
            string cause = $"'{claim.Target}' is left as it is, since '{name}' would give it {first.Share}.";
            job.Refusal = new CommandException(CommandFault.PagesMissing, $"{cause} If that is what you want, delete it first.");
        }

        messages.TellOfShortfalls(result, shortfalls);
        return true;
    }

    /// <summary>A file of pages may replace a source only if it has all of that source's pages.</summary>
    private CommandException? LossInReplacing(WriteJob job, LedgerEntry? own)
    {
        if (own?.Origin is not { } origin)
        {
            bool isSource = run.Files.IsListedWith(job.Claim.Target, job.Claim.Origin);
            return job.Result.IsCombined && isSource && job.Refusal is null ? TargetClaims.IsAnotherSource(job.Claim.Target) : null;
        }

        // Pages of it that were picked one by one are entries of their own.
        LedgerEntry[] readings = [.. job.Result.Sources.Where(source => source.Label == own.Label)];
        int count = readings.Sum(source => job.Result.PagesOf(source).Count);
        int expected = origin.IsPicked ? origin.PageCount : own.Expected;
        return count + readings.Sum(source => source.Count(PageOutcome.Blank)) < expected ? WouldLosePages(count, expected) : null;
    }

    private void TakeAsInPlace(WriteJob job, LedgerEntry own)
    {
        job.Replaced = own;
        if (run.Files.IsEarlierCombination(job.Claim.Target))
        {
            const string Doubled = "It is the result of an earlier -Combine and also a source of this one, "
                + "so its old pages are in it again.";
            messages.Warn(job.Claim.Target, Doubled);
        }
    }

    private void JudgeCombined(WriteJob job, EarlierResults earlier, bool isComplete)
    {
        string target = job.Claim.Target;
        Verdict verdict = CombinedResume.StandingOf(earlier, target, run.SourcesOf(job.Result));
        bool mayReplace = whenExists == WhenTargetExists.Replace;
        job.IsNeedless = isComplete && verdict.Kind switch
        {
            Standing.Current => !mayReplace || earlier.IsRecorded(target),
            Standing.Unknown => whenExists == WhenTargetExists.Skip,
            _ => false,
        };
        job.Refusal = verdict.Kind switch
        {
            Standing.Short => null,
            Standing.Outdated when !mayReplace => TargetClaims.SourceChanged(verdict.Detail, target),
            _ => job.Refusal,
        };
        job.GoneSource = earlier.RecordOfCombined(target)?.Sources
            .Select(earlier.Trees.PathOf).FirstOrDefault(source => source is not null && !File.Exists(source));
    }
}
