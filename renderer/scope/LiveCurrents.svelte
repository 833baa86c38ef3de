<p>The live currents are not built yet.</p>
