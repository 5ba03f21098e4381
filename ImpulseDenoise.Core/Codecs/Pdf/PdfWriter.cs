namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Writes pictures back into the PDF that they came from, or into a new one.</summary>
internal static class PdfWriter
{
    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        if (pages[0].Container is not PdfContainer { Source: { } source })
        {
            NewPdf.Write(pages, job);
            return;
        }

        var notes = new PdfNotes();
        var revision = new PdfRevision(new(new MemoryStream(source.File), job.Cancel), notes, new MemoryStream());
        foreach (Page page in pages)
        {
            revision.Replace(page.Frame, job);
        }

        using var written = new MemoryStream();
        revision.Write(written);
        revision.Verify(written);
        written.WriteTo(job.Stream);
        foreach (string note in notes.Sentences)
        {
            job.Warn(note);
        }
    }
}
